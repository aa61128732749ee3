import { realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { formatOf, readSource } from './format.js';
import { dependenciesOf } from './graph.js';
import { nativeImport } from './import.js';
import { GENERATION } from './loader.js';
import { rememberNamespace } from './namespaces.js';
import { hasUnknownCase, isTypeScript } from './paths.js';
import { registerImportHooks } from './register.js';
import { enableTypeScriptRequire } from './require.js';

/** Each dependency's size and time of change when it was last loaded. */
const stamps = new Map<string, string>();
/** Counts the times that dependencies were found stale. ES modules cannot be unloaded, only loaded under new URLs. */
let generation = 0;
let loads = 0;

/**
 * Evaluates a module, again if it was loaded before. The local files it imports are evaluated again only once one of
 * them has changed or failed. The exports come boxed, since a promise would call one that is named `then`.
 */
export async function importAfresh(path: string): Promise<{ exports: unknown }> {
  const file = realpathSync(path);
  const require = createRequire(file);
  const { files, reachTypeScript } = dependenciesOf(file);
  if (restamp(files)) {
    generation++;
    for (const dependency of files) delete require.cache[dependency];
  }
  delete require.cache[file];
  enableTypeScriptRequire();

  const isModule = formatOf(file, readSource(file)) === 'module';
  const inheritsGeneration = generation > 0 && files.length > 0;
  const expectsTypeScript = reachTypeScript || (isModule && isTypeScript(file));
  if (expectsTypeScript || (isModule && (inheritsGeneration || hasUnknownCase(file))))
    registerImportHooks({ expectsTypeScript });
  try {
    if (!isModule) return { exports: require(file) };
    const url = `${pathToFileURL(file).href}?load=${++loads}${generation > 0 ? `&${GENERATION}=${generation}` : ''}`;
    const box = `import * as exports from ${JSON.stringify(url)}; export { exports };`;
    const { exports } = (await nativeImport(`data:text/javascript,${encodeURIComponent(box)}`)) as { exports: object };
    rememberNamespace(exports, file);
    return { exports };
  } catch (error) {
    for (const dependency of files) stamps.set(dependency, 'failed');
    throw error;
  }
}

/** Records the files' present state, and says whether any of them had another. */
function restamp(files: string[]): boolean {
  let changed = false;
  for (const file of files) {
    const { size, mtimeMs } = statSync(file);
    const stamp = `${size} ${mtimeMs}`;
    changed ||= (stamps.get(file) ?? stamp) !== stamp;
    stamps.set(file, stamp);
  }
  return changed;
}
