import Module, { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { types } from 'node:util';
import { builtIns, requireNow } from '../host.js';
import { formatOf, readSource } from './format.js';
import { dependenciesOf, locate } from './graph.js';
import { rememberNamespace } from './namespaces.js';
import { isFile, isInstalled, isTypeScript } from './paths.js';
import { registerImportHooks } from './register.js';

type Importer = (specifier: unknown, options?: unknown) => Promise<unknown>;

/** A CommonJS module, with the undocumented method that every `require` hook relies on. */
export interface CompilableModule extends NodeJS.Module {
  _compile(code: string, filename: string, format?: string): unknown;
}

const { then } = builtIns.Promise.prototype;
const importers = new Map<string, Importer>();

/** The file that the prompt's code counts as being in. */
export function promptFile(): string {
  return join(process.cwd(), '[prompt]');
}

/** Node's own `import()`. Only a real module gets one without an experimental option, so this compiles one. */
export function nativeImport(specifier: unknown, options?: unknown): Promise<unknown> {
  const file = promptFile();
  let importer = importers.get(file);
  if (!importer) {
    const module = new Module(file) as CompilableModule;
    module._compile('module.exports = (specifier, options) => import(specifier, options);', file);
    importer = module.exports as Importer;
    importers.set(file, importer);
  }
  return importer(specifier, options);
}

/** The prompt's `import()`: resolves from the working directory, and understands TypeScript. */
export function importModule(specifier: unknown, options?: unknown): Promise<unknown> {
  const name = specifier instanceof URL ? specifier.href : specifier;
  const file = typeof name === 'string' ? locate(name, promptFile()) : undefined;
  if (file && (isTypeScript(file) || dependenciesOf(file).reachTypeScript)) registerImportHooks();
  const remember = (namespace: unknown): unknown => {
    if (typeof name === 'string' && types.isModuleNamespaceObject(namespace)) {
      rememberNamespace(namespace as object, importedFile(name, file));
    }
    return namespace;
  };
  return Reflect.apply(then, nativeImport(specifier, options), [remember]);
}

/** `file` was resolved as `require` would, and a package may have another for `import`. Then its name has to do. */
function importedFile(name: string, file: string | undefined): string {
  if (isBuiltin(name)) return name.replace(/^(node:)?/, 'node:');
  if (!file || !isFile(file)) return name;
  return !isInstalled(file) || file in requireNow.cache || formatOf(file, readSource(file)) === 'module' ? file : name;
}
