// How many of the methods that TypeScript's checker knows get their declaration, and whether any gets another's.
// `node bench/matching.mjs FOLDER [PACKAGE…]` uses the packages installed in FOLDER, and lists each miss.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { npm } from '../scripts/npm.mjs';
import { root } from '../scripts/root.mjs';
import { askChecker } from './support/oracle.mjs';
import { median } from './support/statistics.mjs';
import { HELD_OUT, SUBJECTS } from './support/subjects.mjs';
import { executable, PROMPT, withTerminal } from './support/terminal.mjs';

const ALL = { ...SUBJECTS, ...HELD_OUT };

function install(folder) {
  const wanted = Object.entries(ALL)
    .filter(([name]) => !existsSync(join(folder, 'node_modules', name)))
    .flatMap(([name, { version, types }]) => [`${name}@${version}`, ...(types ? [`@types/${name}`] : [])]);
  if (wanted.length === 0) return;
  mkdirSync(folder, { recursive: true });
  const args = ['install', '--prefix', folder, '--ignore-scripts', '--legacy-peer-deps', '--silent', ...wanted];
  if (npm(args, { stdio: 'inherit' }).status !== 0) throw new Error(`The packages could not be installed in ${folder}`);
}

/** The checker takes seconds for a package, so its answers are kept until something is installed. */
function oracleOn(folder, name) {
  const inputs = [join(folder, 'package-lock.json'), new URL('support/oracle.mjs', import.meta.url)].map((file) =>
    readFileSync(file, 'utf8'),
  );
  const key = createHash('sha256')
    .update(JSON.stringify([inputs, name, ALL[name]]))
    .digest('hex');
  const file = join(folder, 'answers', `${key}.json`);
  mkdirSync(join(folder, 'answers'), { recursive: true });
  if (!existsSync(file)) writeFileSync(file, JSON.stringify(askChecker(folder, name, ALL[name])));
  return JSON.parse(readFileSync(file, 'utf8'));
}

const bare = (text) => text?.replace(/import\([^)]*\)\.|[\s;,|'"]/g, '');

function isSame(ours, theirs) {
  const agrees = ({ name, type }, index) =>
    bare(name) === bare(ours[index].name) && (!type || bare(type) === bare(ours[index].type));
  return ours.length === theirs.length && theirs.every(agrees);
}

/** The report on a value, and those of `keys` that really are functions on it. Finding that out runs getters, so it comes last. */
function look(folder, name, value, keys = []) {
  const present = join(folder, 'answers', 'present.json');
  const code = `
    const m = ${ALL[name].imported ? 'await import' : 'require'}('${name}'), value = ${value};
    const isFunction = (key) => { try { return typeof value[key] === 'function' } catch {} };
    process.on('exit', () => fs.writeFileSync(${JSON.stringify(present)}, JSON.stringify(${JSON.stringify(keys)}.filter(isFunction))));
    value`;
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, 'cache'), NODE_NO_WARNINGS: '1' };
  const json = execFileSync(process.execPath, [executable, '--json', '--all', '-e', code], {
    cwd: folder,
    env,
    maxBuffer: 2 ** 28,
  });
  return { report: JSON.parse(json), keys: JSON.parse(readFileSync(present, 'utf8')) };
}

/** A verdict on each method. It is wrong when any overload that objscope shows is none of the checker's. */
function verdictsOn(folder, name) {
  const oracle = oracleOn(folder, name);
  return ALL[name].values.flatMap((value, index) => {
    const { report, keys } = look(folder, name, value, Object.keys(oracle[index]));
    return keys.map((key) => {
      const isIt = (member) => member.name === key || member.name === `'${key}'`;
      // A class that an instance holds is listed as an attribute, and has its signature when it is opened.
      const isHeld = report.attributes.some((member) => isIt(member) && member.state === 'value');
      const { signatures = [] } =
        (isHeld ? look(folder, name, `${value}.${key}`).report : report.methods.find(isIt)) ?? {};
      const expected = oracle[index][key];
      const stray = signatures.find(({ params }) => !expected.some((theirs) => isSame(params, theirs)))?.params;
      const verdict = signatures[0]?.from !== 'declaration' ? 'missed' : stray ? 'wrong' : 'found';
      return { value, key, verdict, stray, expected };
    });
  });
}

const count = (verdicts, wanted) => verdicts.filter(({ verdict }) => verdict === wanted).length;
const shareFound = (verdicts) => (100 * count(verdicts, 'found')) / verdicts.length;

function rowsOf(title, subjects, folder) {
  const each = Object.keys(subjects).map((name) => [name, verdictsOn(folder, name)]);
  const all = each.flatMap(([, verdicts]) => verdicts);
  return [
    ...each.map(([name, verdicts]) => ({
      name: `${name}: found, of ${verdicts.length}`,
      ours: shareFound(verdicts),
      unit: '%',
    })),
    { name: `${each.length} ${title}: found, of ${all.length} methods`, ours: shareFound(all), unit: '%', least: 98 },
    { name: `${each.length} ${title}: with another's parameters`, ours: count(all, 'wrong'), limit: 0 },
  ];
}

function listMisses(folder, name) {
  const verdicts = verdictsOn(folder, name);
  const list = (params) => `(${params.map(({ name, type = '…' }) => `${name}: ${type}`).join(', ')})`;
  console.log(`${name}: ${count(verdicts, 'found')} of ${verdicts.length} found, ${count(verdicts, 'wrong')} wrong`);
  for (const value of ALL[name].values) {
    const missed = verdicts.filter((one) => one.value === value && one.verdict === 'missed').map(({ key }) => key);
    if (missed.length > 0) console.log(`  ${value} misses ${missed.length}: ${missed.join(' ')}`);
  }
  for (const { value, key, stray, expected } of verdicts.filter(({ verdict }) => verdict === 'wrong')) {
    console.log(`  ${value}.${key}${list(stray)} is declared ${list(expected[0])}`);
  }
}

/** Each is the code that loads a package, the question, and a field that the answer must have. */
const QUESTIONS = [
  ['0', 'child_process.spawn?', 'windowsHide'],
  ["m = require('pg')", 'm.Pool?', 'idleTimeoutMillis'],
  ["m = require('knex')", 'm.knex?', 'useNullAsDefault'],
  ["m = require('@aws-sdk/client-s3')", 'm.PutObjectCommand?', 'Bucket: string'],
];
const ROUNDS = 3;

/** The first `x?` of a session, from Enter until the field is on the screen. The first round fills the cache, and is left out. */
async function answerRow(folder, [load, question, field]) {
  const times = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const ask = async (terminal) => {
      await terminal.until(PROMPT);
      await terminal.numberFrom(
        `((require) => (${load}, 0))(require('module').createRequire(${JSON.stringify(join(folder, 'index.js'))}))`,
      );
      await terminal.type(question, /\?/);
      return terminal.type('\r', new RegExp(field));
    };
    times.push(await withTerminal([executable], ask, { rows: 200 }));
  }
  return { name: `${question} with a warm cache`, ours: median(times.slice(1)), unit: 'ms', limit: 150 };
}

export default async () => {
  const folder = join(root, '.packages');
  install(folder);
  const answers = [];
  for (const question of QUESTIONS) answers.push(await answerRow(folder, question));
  return [...answers, ...rowsOf('packages', SUBJECTS, folder), ...rowsOf('held-out packages', HELD_OUT, folder)];
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder = join(root, '.packages'), ...names] = process.argv.slice(2);
  for (const name of names.length > 0 ? names : Object.keys(SUBJECTS)) listMisses(resolve(folder), name);
}
