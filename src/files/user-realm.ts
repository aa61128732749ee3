import { runInThisContext } from 'node:vm';
import { builtIns } from '../host.js';

// Loaded data is made in the user's realm, so that it has the user's own Array and Object as prototypes.

export const parseJson: (text: string) => unknown = builtIns.JSON.parse;

export const newArray = runInThisContext('() => []') as () => unknown[];

/** A copy has its template's keys as its own, so assigning to `__proto__` or to an inherited setter's name is safe. */
export const copyRecord = runInThisContext('(template) => ({ ...template })') as (
  template: object,
) => Record<string, unknown>;
