import { bridgeTo } from '../engine/bridge.js';
import { builtIns } from '../host.js';

/** Makes data where the user's code runs, so that it has the user's own Array and Object as prototypes. */
export interface UserRealm {
  parseJson(text: string): unknown;
  newArray(): unknown[];
  /** A copy has its template's keys as its own, so assigning to `__proto__` or to an inherited setter's name is safe. */
  copyRecord(template: object): Record<string, unknown>;
}

/** `context` is a `vm` context, or undefined for the main one. */
export function userRealm(context: object | undefined): UserRealm {
  const bridge = bridgeTo(context);
  return {
    parseJson: context ? (bridge.run('JSON.parse') as UserRealm['parseJson']) : builtIns.JSON.parse,
    newArray: bridge.run('() => []') as UserRealm['newArray'],
    copyRecord: bridge.run('(template) => ({ ...template })') as UserRealm['copyRecord'],
  };
}
