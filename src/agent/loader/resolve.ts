import { existsSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type TypeScript from 'typescript';
import { builtFile } from '../../host.js';
import { userDirectory } from '../../user-dirs.js';
import { compiler } from './compiler.js';
import { isFile, isInstalled, isTypeScript, readSource } from './paths.js';
import { configOf, projectOptions, sourcesByOutput } from './project.js';

// What is tried around Node's own resolution. A request is a path or a package's name, as `require` takes it.

export type Loader = 'import' | 'require';

/** The file that wins over Node's choice. Only a TypeScript file has such rules: `./x.js` means `./x.ts`, and `paths`. */
export function resolveFirst(request: string, parent: string, loader: Loader): string | undefined {
  if (request === 'objscope' && parent.startsWith(realPath(userDirectory('config')) + sep)) return ownEntry(loader);
  if (!isTypeScript(parent) || isBuiltin(request)) return undefined;
  if (isPath(request)) return completePath(request, parent);
  const { paths, baseUrl } = projectOptions(parent);
  return paths || baseUrl ? askCompiler(request, parent, loader, { seesPackages: false }) : undefined;
}

/** The file for a request that Node cannot resolve. Imports between JavaScript files stay as strict as in Node. */
export function resolveLast(request: string, parent: string, loader: Loader): string | undefined {
  if (request === 'objscope') return ownEntry(loader);
  if (isTypeScript(parent)) return askCompiler(request, parent, loader, { seesPackages: true });
  if (isInstalled(parent)) return undefined;
  if (!isPath(request)) return configOf(parent) && askCompiler(request, parent, loader, { seesPackages: true });
  const file = completePath(request, parent);
  return file && isTypeScript(file) ? file : undefined;
}

export function isPath(request: string): boolean {
  return /^(\.\.?([\\/]|$)|[\\/]|[a-z]:[\\/])/i.test(request);
}

/** The library of the objscope that is running. */
function ownEntry(loader: Loader): string {
  return builtFile(loader === 'import' ? 'index.js' : 'index.cjs');
}

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.json'];

function completePath(request: string, parent: string): string | undefined {
  const path = resolve(dirname(parent), request);
  const sources = /\.[cm]?jsx?$/.test(path) ? ['ts', 'tsx'].map((end) => path.replace(/jsx?$/, end)) : [];
  const files = /(^|[\\/])\.{0,2}$/.test(request) ? [] : [...sources, path, ...EXTENSIONS.map((end) => path + end)];
  // A folder with a package.json is left to its `main`.
  const indexes = isFile(join(path, 'package.json')) ? [] : EXTENSIONS.map((end) => join(path, `index${end}`));
  const file = [...files, ...indexes].find(isFile);
  return file && realpathSync(file);
}

/** Resolves as tsc does, but to code rather than to declarations. */
function askCompiler(
  request: string,
  parent: string,
  loader: Loader,
  { seesPackages }: { seesPackages: boolean },
): string | undefined {
  const ts = compiler();
  const options: TypeScript.CompilerOptions = {
    ...projectOptions(parent),
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    resolveJsonModule: true,
    resolvePackageJsonExports: seesPackages,
    resolvePackageJsonImports: seesPackages,
    traceResolution: false,
  };
  const unbuilt = seesPackages ? sourcesByOutput(parent) : undefined;
  const fileAt = (path: string): string | undefined => {
    if (/\.d\.[cm]?ts$/.test(path) || (isInstalled(path) && !seesPackages)) return undefined;
    return isFile(path) ? path : unbuilt?.size ? unbuilt.get(realPath(path)) : undefined;
  };
  const host = { fileExists: (path: string) => fileAt(path) !== undefined, readFile: readSource };
  const mode = loader === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const { resolvedModule } = ts.resolveModuleName(request, parent, options, host, undefined, undefined, mode);
  const file = resolvedModule && fileAt(resolvedModule.resolvedFileName);
  return file && realpathSync(file);
}

/** Follows the links in a path whose end may not exist. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}
