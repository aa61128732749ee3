import { pathToFileURL } from 'node:url';
import { replaceRunMain } from '../../compat/run-main.js';
import { formatOf } from './format.js';
import { nativeImport } from './import.js';
import { isFile, isTypeScript, readSource } from './paths.js';
import { registerImportHooks } from './register.js';
import { enableTypeScriptRequire } from './require.js';

/** Call this from a preload, and Node can then run a TypeScript file as its main module. */
export function prepareEntry(file: string): void {
  enableTypeScriptRequire();
  if (!isFile(file) || !isTypeScript(file)) return;
  registerImportHooks();
  // Node goes by the extension and package.json alone, and would `require` a module that awaits at its top level.
  if (formatOf(file, readSource(file)) === 'module') replaceRunMain(() => void nativeImport(pathToFileURL(file).href));
}
