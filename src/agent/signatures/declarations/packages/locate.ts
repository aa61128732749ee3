import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { builtFile, requireNow } from '../../../../host.js';
import type { Package } from '../../../../protocol/declarations.js';
import { fileOfUrl } from '../../../../text/path.js';
import { boundParts, functionPosition } from '../../../inspector/functions.js';
import {
  type Callable,
  constructorOf,
  isCallable,
  isObject,
  ownDescriptor,
  ownValue,
} from '../../../inspector/reflect.js';
import { knownScripts, scanCount } from '../../../inspector/scripts.js';
import { loadedCompiler } from '../../../loader/compiler.js';
import { fileOfNamespace, importedNamespaces } from '../../../loader/loaded.js';
import { isFile, isInstalled } from '../../../loader/paths.js';
import { unwrap } from '../../unwrap.js';
import { exportGetter, ownEntries } from '../walk.js';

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

/** Whether a function was typed at the prompt, or is in a file of no package. */
export function isUsers(fn: Callable): boolean {
  const { target } = unwrap(fn);
  const url = functionPosition(target)?.script.url ?? '';
  // A package may make its methods with `new Function`, and so give them no script.
  if (url === '' || url.startsWith('node:')) return false;
  const file = fileOf(target);
  return !file || !packageOf(file);
}

function readManifest(directory: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')));
  } catch {
    return {};
  }
}

/** A linked or workspace package lies outside node_modules. It counts when its manifest speaks of types. */
function linkedPackageAt(directory: string): Package | undefined {
  const manifest = join(directory, 'package.json');
  if (!isFile(manifest)) return dirname(directory) === directory ? undefined : linkedPackageAt(dirname(directory));
  const { name, types, typings, exports } = readManifest(directory);
  const hasTypes = types || typings || JSON.stringify(exports)?.includes('"types"');
  return hasTypes && typeof name === 'string' ? { name, directory } : undefined;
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

function fromRequiredModule(file: string, key: 'exports' | 'children'): unknown {
  const module = ownValue(requireNow.cache, file);
  return isObject(module) ? ownValue(module, key) : undefined;
}

/** Undefined for a file that was imported as an ES module. */
export function requiredExports(file: string): unknown {
  return fromRequiredModule(file, 'exports');
}

/** What a file exports, if it was required or the prompt has imported it. */
export function knownExports(file: string): unknown {
  return requiredExports(file) ?? importedNamespaces().find((one) => fileOfNamespace(one) === file);
}

/** Whether a file is objscope's, or the compiler that it has loaded for the user's TypeScript. */
function isOurs(file: string): boolean {
  const [owner, compiler] = [packageOf(file), loadedCompiler()];
  return Boolean((owner && isWithin(owner, builtFile(''))) || (compiler && requiredExports(file) === compiler));
}

/** The file of another package that first required this one. Undefined when the user's code did. */
function firstRequirerOf(owner: Package): string | undefined {
  // The cache lists modules in the order in which they began to load.
  const files = Object.keys(requireNow.cache);
  const position = files.findIndex((file) => isWithin(owner, file));
  const entry = ownValue(requireNow.cache, files[position] ?? '');
  return files.slice(0, Math.max(position, 0)).findLast((file) => {
    const children = fromRequiredModule(file, 'children');
    return isInstalled(file) && Array.isArray(children) && Array.prototype.includes.call(children, entry);
  });
}

/** A prototype that has lost its `constructor` is known by a method or a getter. */
function firstFunctionOf(prototype: object): Callable | undefined {
  const [key = ''] = ownEntries(prototype).find(([name]) => name !== 'constructor') ?? [];
  const { value, get } = ownDescriptor(prototype, key) ?? {};
  return [value, get].find(isCallable);
}

/** A loaded file of a package, which tells whose types to read. */
export interface Origin {
  file: string;
  /** The class or function that led to the file. */
  maker?: Callable;
}

/** A package, the one that uses it, and the one that uses that. */
const LONGEST_CHAIN_OF_USERS = 3;

/** Which package a value comes from, and who uses whom. It holds for one look at a value. */
export class LoadedPackages {
  readonly #dependents = new Map<string, string | undefined>();
  readonly #exported = new Map<string, Set<unknown>>();
  readonly #getters = new Map<object, Callable>();
  readonly #scansBefore = scanCount();
  #modules: Map<unknown, string> | undefined;
  #entries: Map<string, string> | undefined;
  #direct: Origin[] | undefined;
  #files: string[] | undefined;

  /** Every JavaScript file that the process has required or imported. */
  get files(): string[] {
    this.#files ??= [
      ...new Set([
        ...Object.keys(requireNow.cache),
        ...knownScripts(this.#scansBefore).flatMap(({ url }) => pathOf(url) ?? []),
      ]),
    ].filter((file) => JAVASCRIPT_FILE.test(file));
    return this.#files;
  }

  filesOf(owner: Package): string[] {
    return this.files.filter((file) => isWithin(owner, file));
  }

  /** For a module's exports, a function, or a class's prototype. */
  originOf(link: object, isPrototype: boolean): Origin | undefined {
    const maker = isCallable(link) ? link : (constructorOf(link) ?? (isPrototype ? firstFunctionOf(link) : undefined));
    // A package that exports one of the language's classes has not made it.
    if (maker && !fileOf(maker)) return undefined;
    const exporter = fileOfNamespace(link) ?? (maker && maker !== link ? undefined : this.#filesByExports().get(link));
    const file = exporter ?? (maker && fileOf(maker));
    return file && isAbsolute(file) && packageOf(file) ? { file, maker: exporter ? undefined : maker } : undefined;
  }

  /** For an inner module of a bundle. One getter speaks for all, since locating each takes a millisecond. */
  originOfGetter(holder: object, key: string | symbol): Origin | undefined {
    const getter = exportGetter(holder, key);
    const maker = getter && (this.#getters.get(holder) ?? getter);
    if (maker) this.#getters.set(holder, maker);
    const file = maker && fileOf(maker);
    return file && packageOf(file) ? { file, maker } : undefined;
  }

  /** The packages that the user's code loaded. */
  direct(): Origin[] {
    this.#direct ??= [...this.#firstFiles().values()]
      .filter((file) => !this.#dependentOf(file) && !isOurs(file))
      .map((file) => ({ file }));
    return this.#direct;
  }

  /** The users of `file`'s package that export one of these functions, or the class of one of these prototypes. Outer ones come first. */
  exportersOf(values: object[], file: string): Origin[] {
    const entries = this.withDependents([{ file }])
      .slice(1)
      .flatMap((user) => this.#firstFiles().get(packageOf(user.file)?.directory ?? '') ?? []);
    return entries
      .filter((entry) => values.some((value) => this.#exportedBy(entry).has(value)))
      .reverse()
      .map((entry) => ({ file: entry }));
  }

  #exportedBy(file: string): Set<unknown> {
    const known = this.#exported.get(file);
    if (known) return known;
    const exports = knownExports(file);
    const functions = isObject(exports)
      ? ownEntries(exports)
          .map(([, value]) => value)
          .filter(isCallable)
      : [];
    const exported = new Set(functions.flatMap((fn) => [fn, ownValue(fn, 'prototype')]));
    this.#exported.set(file, exported);
    return exported;
  }

  /** The origins, and after them the packages that use them. A web framework hands out its router's functions as its own. */
  withDependents(origins: Origin[]): Origin[] {
    const all = [...origins];
    for (let step = 1, latest = origins; step < LONGEST_CHAIN_OF_USERS; step++) {
      latest = latest.flatMap(({ file }) => this.#dependentOf(file) ?? []).map((file) => ({ file }));
      all.push(...latest);
    }
    return all.filter(({ file }, index) => all.findIndex((other) => other.file === file) === index);
  }

  /** An index that passes on a file's exports loaded before that file, and it is the one kept. */
  #filesByExports(): Map<unknown, string> {
    this.#modules ??= new Map(
      Object.keys(requireNow.cache)
        .filter((file) => JAVASCRIPT_FILE.test(file))
        .reverse()
        .map((file) => [requiredExports(file), file]),
    );
    return this.#modules;
  }

  /** The file of each package that loaded first, by the package's folder. */
  #firstFiles(): Map<string, string> {
    if (this.#entries) return this.#entries;
    this.#entries = new Map();
    for (const file of this.files) {
      const directory = packageOf(file)?.directory;
      if (directory && !this.#entries.has(directory)) this.#entries.set(directory, file);
    }
    return this.#entries;
  }

  /** Node does not say who imported a module, so among ES modules the manifests do. */
  #dependentOf(file: string): string | undefined {
    const owner = packageOf(file);
    if (!owner) return undefined;
    if (!this.#dependents.has(owner.directory)) {
      const isImporter = ([directory, first]: [string, string]): boolean =>
        isInstalled(first) &&
        !ownValue(requireNow.cache, first) &&
        Object.hasOwn(Object(readManifest(directory).dependencies), owner.name);
      this.#dependents.set(owner.directory, firstRequirerOf(owner) ?? [...this.#firstFiles()].find(isImporter)?.[1]);
    }
    return this.#dependents.get(owner.directory);
  }
}
