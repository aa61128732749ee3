import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules, createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { isCommonJs } from '../../../modules/format.js';
import { locate } from '../../../modules/graph.js';
import { importModule, promptFile } from '../../../modules/import.js';
import { separated } from '../../../text/blocks.js';
import { alignColumns } from '../../../text/columns.js';
import { type Row, span } from '../../../text/row.js';
import { spaces, truncate, wrap } from '../../../text/width.js';
import { CommandError } from '../../command.js';

/** Before Node 23.5 the list of built-in modules leaves these out. */
const PREFIXED_ONLY = ['node:sea', 'node:sqlite', 'node:test', 'node:test/reporters'];

export interface Manifest {
  name: string;
  version: string;
  description: string;
}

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

export function moduleListRows(width: number): Row[] {
  const builtIn = [...new Set([...builtinModules, ...PREFIXED_ONLY.filter(isBuiltin)])]
    .filter((name) => !name.startsWith('_'))
    .map((name) => name.replace(/^(node:)?/, 'node:'))
    .sort();
  const table = installedPackages().map(({ name, version, description }) => [
    [span(name)],
    [span(version, 'dim')],
    [span(description, 'dim')],
  ]);
  const packages = alignColumns(table).map((row) => truncate([spaces(2), ...row], width));
  return separated([
    [[span('Built into Node', 'heading')], ...wrap([spaces(2), span(builtIn.join('  '))], Math.min(width, 100), 2)],
    [
      [span('Installed', 'heading')],
      ...(packages.length > 0 ? packages : [[span('  No packages here or above', 'dim')]]),
    ],
  ]);
}

/** Imports a module, and gives what `require` would for a CommonJS or built-in one. */
export async function loadModule(name: string): Promise<{ value: unknown }> {
  const require = createRequire(promptFile());
  if (isBuiltin(name)) return { value: require(name) };
  const file = locate(name, promptFile());
  if (!file && !manifestOf(name)) {
    throw new CommandError(`There is no module named ${JSON.stringify(name)}. :doc modules lists them.`);
  }

  return { value: file && isCommonJs(file) ? require(file) : await importModule(name) };
}
