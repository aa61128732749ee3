import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../root.mjs';

const PACKAGE_FOLDER = /^.*node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

function mitTerms() {
  const licence = readFileSync(join(root, 'LICENSE'), 'utf8');
  return licence.slice(licence.indexOf('Permission')).trim();
}

/** A package may keep the licences of the code that it borrows in a folder. */
function filesAt(path) {
  return statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path];
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .flatMap((name) => filesAt(join(folder, name)))
    .map((file) => readFileSync(file, 'utf8').trim());
  if (texts.length === 0) {
    if (license !== 'MIT' || !author) throw new Error(`${name} is bundled, and has no licence file to ship with it`);
    texts.push(`Copyright (c) ${author.name ?? author}`, mitTerms());
  }
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** Writes the licence of every package that one of `bundledFiles` belongs to. */
export function writeNotices(dist, bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const heading = 'The files in this folder hold code and documentation from these packages.';
  const notices = [...folders].map(noticeOf).sort();
  writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), `${[heading, ...notices].join(`\n\n${'='.repeat(80)}\n`)}\n`);
}
