import { join, posix, relative, sep } from 'node:path';
import ts from 'typescript';
import type { Package } from '../protocol/declarations.js';

interface Manifest {
  type?: unknown;
  main?: unknown;
  module?: unknown;
  types?: unknown;
  typings?: unknown;
  exports?: unknown;
}

/** One way to import a file: `.` or `./feature`, under these conditions. */
interface Route {
  subpath: string;
  target: string;
  conditions: string[];
}

function routesIn(exports: unknown, subpath = '.', conditions: string[] = []): Route[] {
  if (typeof exports === 'string') return [{ subpath, target: posix.normalize(exports), conditions }];
  return Object.entries(exports ?? {}).flatMap(([key, value]) =>
    key.startsWith('.') ? routesIn(value, key, conditions) : routesIn(value, subpath, [...conditions, key]),
  );
}

function routesWithoutExports({ main, module }: Manifest): Route[] {
  const targets = [typeof main === 'string' ? main : 'index', module].filter((one) => typeof one === 'string');
  return targets.flatMap((target) => [target, `${target}.js`, `${target}/index.js`].flatMap((one) => routesIn(one)));
}

/** The route with its `*` filled in, when it leads to this file. */
function follow(route: Route, file: string): Route | undefined {
  const [before = '', after] = route.target.split('*');
  if (after === undefined) return route.target === file ? route : undefined;
  if (!file.startsWith(before) || !file.endsWith(after)) return undefined;
  return { ...route, subpath: route.subpath.replace('*', () => file.slice(before.length, file.length - after.length)) };
}

/** Finds the declaration file that describes each of a package's JavaScript files. */
export class EntryPoints {
  readonly #owner: Package;
  readonly #options: ts.CompilerOptions;
  readonly #host: ts.CompilerHost;
  readonly #manifest: Manifest;
  readonly #routes: Route[];
  readonly #cache: ts.ModuleResolutionCache;

  constructor(owner: Package, options: ts.CompilerOptions, host: ts.CompilerHost) {
    this.#owner = owner;
    this.#options = options;
    this.#host = host;
    this.#manifest = ts.readConfigFile(join(owner.directory, 'package.json'), host.readFile).config ?? {};
    this.#routes = this.#manifest.exports ? routesIn(this.#manifest.exports) : routesWithoutExports(this.#manifest);
    this.#cache = ts.createModuleResolutionCache(owner.directory, host.getCanonicalFileName, options);
  }

  /** The declaration file that the manifest names, whether or not it is there. */
  get promisedFile(): string | undefined {
    const { types, typings } = this.#manifest;
    const exported = this.#routes.find(({ subpath, conditions }) => subpath === '.' && conditions.includes('types'));
    return [types, typings, exported?.target].find((one) => typeof one === 'string');
  }

  /** For a file that other packages can import by a name of the manifest's. */
  ofEntry(file: string): string | undefined {
    const inside = this.#inside(file);
    const routes = this.#routes.flatMap((route) => follow(route, inside) ?? []);
    const isModule = file.endsWith('.mjs') || (this.#manifest.type === 'module' && !file.endsWith('.cjs'));
    for (const { subpath, conditions } of routes) {
      const found = this.#resolve(
        subpath,
        conditions.includes('import') || (isModule && !conditions.includes('require')),
      );
      if (found) return found;
    }
    return undefined;
  }

  /** For any other file: the one beside it, or at the same path in the @types package. */
  ofInnerFile(file: string): string | undefined {
    const beside = [file.replace(/\.([cm]?)js$/, '.d.$1ts'), file.replace(/\.[cm]?js$/, '.d.ts')];
    const found = beside.find((candidate) => this.#host.fileExists(candidate));
    return found ?? (this.#manifest.exports ? undefined : this.#resolve(`./${this.#inside(file)}`, false));
  }

  ofPackage(): string | undefined {
    return this.#resolve('.', this.#manifest.type === 'module');
  }

  #inside(file: string): string {
    return relative(this.#owner.directory, file).replaceAll(sep, '/');
  }

  #resolve(subpath: string, isImported: boolean): string | undefined {
    const { name, directory } = this.#owner;
    const mode = isImported ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const byName = posix.join(name, subpath);
    const inside = join(directory, 'index.ts');
    // As its users import it, as it imports itself if it lies outside node_modules, and past its exports map.
    const ways = [
      [byName, `${directory}.ts`],
      [byName, inside],
      [subpath, inside],
    ] as const;
    for (const [specifier, from] of ways) {
      const result = ts.resolveModuleName(specifier, from, this.#options, this.#host, this.#cache, undefined, mode);
      const file = result.resolvedModule?.resolvedFileName;
      if (file && /\.[cm]?ts$/.test(file)) return file;
    }
    return undefined;
  }
}

const BUILD_FOLDERS = /^(?:_?(?:dist|lib|build|out|src|types|typings|dts|cjs|commonjs|esm?|module|node)[\w-]*\/)+/;

/** What `dist/cjs/ops/map.js` and `dist/types/ops/map.d.ts` have in common. */
export function stemOf({ directory }: Package, file: string): string {
  const inside = relative(directory, file).replaceAll(sep, '/');
  return inside.replace(BUILD_FOLDERS, '').replace(/(\.d)?\.[cm]?[jt]s$/, '');
}
