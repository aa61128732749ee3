export { isIncomplete } from './classify.js';
export { createScope } from './global-scope.js';
export type { Outcome, Scope } from './scope.js';
