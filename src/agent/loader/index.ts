export { importAfresh } from './afresh.js';
export { importModule } from './import.js';
export { enableTypeScriptRequire } from './require.js';
