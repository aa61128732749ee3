import { readdirSync, statSync } from 'node:fs';
import { builtinModules, createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';

const MODULE_FILE = /(\/|\.([cm]?[jt]s|json|node))$/;

function namesIn(folder: string): string[] {
  try {
    return Array.from(readdirSync(folder, { withFileTypes: true }), (entry) => {
      const target = entry.isSymbolicLink() ? statSync(join(folder, entry.name), { throwIfNoEntry: false }) : entry;
      return target?.isDirectory() ? `${entry.name}/` : entry.name;
    });
  } catch {
    // What has been typed so far is not a folder that can be read.
    return [];
  }
}

function folderOf(typed: string): string {
  return /^.*[\\/]/s.exec(typed)?.[0] ?? '';
}

/** The paths in the folder that `typed` leads into. Hidden files wait for their dot. */
export function pathsNear(typed: string): string[] {
  const folder = folderOf(typed);
  return namesIn(folder.replace(/^~(?=[\\/])/, homedir) || '.')
    .filter((name) => !name.startsWith('.') || typed.startsWith(`${folder}.`))
    .map((name) => folder + name);
}

/** What `require` and `import` could take: Node's modules, installed packages and the files in them, or paths. */
export function modulesNear(typed: string): string[] {
  if (/^(\.{1,2})?[\\/]/.test(typed)) return pathsNear(typed).filter((path) => MODULE_FILE.test(path));
  const folder = folderOf(typed);
  const isInPackage = /^(@[^/]+\/[^/]+|[^@/]+)\//.test(typed);
  const installed = Array.from(createRequire(join(process.cwd(), 'repl')).resolve.paths('any-package') ?? [])
    .flatMap((root) => namesIn(join(root, folder)))
    .filter((name) => !name.startsWith('.') && MODULE_FILE.test(name))
    .map((name) => folder + (isInPackage || name.startsWith('@') ? name : name.replace(/\/$/, '')));
  const builtIn = Array.from(builtinModules).filter((name) => !name.startsWith('_'));
  return [...installed, ...builtIn, ...builtIn.map((name) => name.replace(/^(node:)?/, 'node:'))];
}
