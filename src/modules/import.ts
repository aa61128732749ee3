import Module from 'node:module';
import { join } from 'node:path';
import { dependenciesOf, locate } from './graph.js';
import { isTypeScript } from './paths.js';
import { registerImportHooks } from './register.js';

type Importer = (specifier: unknown, options?: unknown) => Promise<unknown>;

/** A CommonJS module, with the undocumented method that every `require` hook relies on. */
export interface CompilableModule extends NodeJS.Module {
  _compile(code: string, filename: string, format?: string): unknown;
}

const importers = new Map<string, Importer>();

/** The file that the prompt's code counts as being in. */
function promptFile(): string {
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
  return nativeImport(specifier, options);
}
