import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { boundParts, functionPosition } from '../../../engine/functions.js';
import { type Callable, isObject, ownValue } from '../../../engine/reflect.js';
import { scriptUrls } from '../../../engine/scripts.js';
import { requireNow } from '../../../host.js';
import { isFile, isInstalled } from '../../../modules/paths.js';
import { fileOfUrl } from '../../../text/path.js';
import type { Package } from './protocol.js';

const INSTALLED_FOLDER = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)(?=[\\/])/;
const JAVASCRIPT_FILE = /\.[cm]?js$/;

function pathOf(url: string): string | undefined {
  const file = fileOfUrl(url);
  return isAbsolute(file) ? file : undefined;
}

/** The JavaScript file that holds a function's code. */
export function fileOf(fn: Callable): string | undefined {
  const target = boundParts(fn)?.target;
  if (target) return fileOf(target);
  const file = pathOf(functionPosition(fn)?.script.url ?? '');
  return file && JAVASCRIPT_FILE.test(file) ? file : undefined;
}

/** A linked or workspace package lies outside node_modules. It counts when its manifest speaks of types. */
function linkedPackageAt(directory: string): Package | undefined {
  const manifest = join(directory, 'package.json');
  if (!isFile(manifest)) return dirname(directory) === directory ? undefined : linkedPackageAt(dirname(directory));
  try {
    const { name, types, typings, exports } = JSON.parse(readFileSync(manifest, 'utf8'));
    const hasTypes = types || typings || JSON.stringify(exports)?.includes('"types"');
    return hasTypes && typeof name === 'string' ? { name, directory } : undefined;
  } catch {
    return undefined;
  }
}

const packagesByFile = new Map<string, Package | undefined>();

export function packageOf(file: string): Package | undefined {
  if (!packagesByFile.has(file)) {
    const [directory, name] = INSTALLED_FOLDER.exec(file) ?? [];
    const found = directory && name ? { name: name.replace('\\', '/'), directory } : linkedPackageAt(dirname(file));
    packagesByFile.set(file, found);
  }
  return packagesByFile.get(file);
}

function isWithin({ directory }: Package, file: string): boolean {
  return file.startsWith(directory + sep) && !isInstalled(file.slice(directory.length));
}

/** Every JavaScript file that the process has required or imported. */
export function loadedFiles(): string[] {
  const files = new Set([...Object.keys(requireNow.cache), ...scriptUrls().flatMap((url) => pathOf(url) ?? [])]);
  return [...files].filter((file) => JAVASCRIPT_FILE.test(file));
}

export function loadedFilesOf(owner: Package): string[] {
  return loadedFiles().filter((file) => isWithin(owner, file));
}

function fromRequiredModule(file: string, key: 'exports' | 'children'): unknown {
  const module = ownValue(requireNow.cache, file);
  return isObject(module) ? ownValue(module, key) : undefined;
}

/** Undefined for a file that was imported as an ES module. */
export function requiredExports(file: string): unknown {
  return fromRequiredModule(file, 'exports');
}

/** The file of another package that first required this one. Undefined when the user's code did. */
export function firstRequirerOf(owner: Package): string | undefined {
  // The cache lists modules in the order in which they began to load.
  const files = Object.keys(requireNow.cache);
  const position = files.findIndex((file) => isWithin(owner, file));
  const entry = ownValue(requireNow.cache, files[position] ?? '');
  return files.slice(0, Math.max(position, 0)).findLast((file) => {
    const children = fromRequiredModule(file, 'children');
    return isInstalled(file) && Array.isArray(children) && Array.prototype.includes.call(children, entry);
  });
}
