import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules, createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import type { Code, Manifest } from '../../protocol/code.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { awaited } from '../evaluate/run.js';
import { isCommonJs } from '../loader/format.js';
import { locate } from '../loader/graph.js';
import { importModule, promptFile } from '../loader/import.js';

/** Before Node 23.5 the list of built-in modules leaves these out. */
const PREFIXED_ONLY = ['node:sea', 'node:sqlite', 'node:test', 'node:test/reporters'];

function packageFolders(): string[] {
  return [...(createRequire(promptFile()).resolve.paths('a-package') ?? [])].filter((path) =>
    path.endsWith('node_modules'),
  );
}

function entriesOf(folder: string): string[] {
  try {
    return [...readdirSync(folder)].filter((entry) => !entry.startsWith('.'));
  } catch {
    return [];
  }
}

/** The installed package that a specifier such as `zod` or `@scope/name/part` is in. */
export function manifestOf(specifier: string, folders = packageFolders()): Manifest | undefined {
  const name = /^(@[^/]+\/)?[^./][^/]*/.exec(specifier)?.[0];
  for (const folder of name && !isBuiltin(specifier) ? folders : []) {
    try {
      const { version, description } = JSON.parse(readFileSync(join(folder, name ?? '', 'package.json'), 'utf8'));
      const textOf = (field: unknown): string => (typeof field === 'string' ? field : '');
      return { name: name ?? '', version: textOf(version), description: textOf(description) };
    } catch {
      // It may be in the next folder.
    }
  }
  return undefined;
}

function installedPackages(): Manifest[] {
  const folders = packageFolders();
  const names = folders.flatMap((folder) =>
    entriesOf(folder)
      .filter((entry) => entry !== '@types')
      .flatMap((entry) =>
        entry.startsWith('@') ? entriesOf(join(folder, entry)).map((name) => `${entry}/${name}`) : entry,
      ),
  );
  return [...new Set(names)].sort().flatMap((name) => manifestOf(name, folders) ?? []);
}

export function listModules(): ReturnType<Code['modules']> {
  const builtIn = [...new Set([...builtinModules, ...PREFIXED_ONLY.filter(isBuiltin)])]
    .filter((name) => !name.startsWith('_'))
    .map((name) => name.replace(/^(node:)?/, 'node:'))
    .sort();
  return { builtIn, installed: installedPackages() };
}

/** Imports a module, and gives what `require` would for a CommonJS or built-in one. */
export function* loadModule(name: string): Steps<unknown> {
  const require = createRequire(promptFile());
  if (isBuiltin(name)) return require(name);
  const file = locate(name, promptFile());
  if (!file && !manifestOf(name)) {
    throw new Refusal(`There is no module named ${JSON.stringify(name)}. :doc modules lists them.`);
  }
  return file && isCommonJs(file) ? require(file) : yield* awaited(importModule(name));
}
