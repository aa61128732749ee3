import type { Runtime } from 'node:inspector';
import { type Bridge, isBridgeName } from './bridge.js';
import { hasInspector, post } from './session.js';

/** A context's global `let`, `const` and `class` names, whoever declared them. Empty without the inspector. */
export function lexicalNames(bridge: Bridge): string[] {
  if (!hasInspector()) return [];
  const request = { executionContextId: bridge.contextId };
  const { names } = post<Runtime.GlobalLexicalScopeNamesReturnType>('Runtime.globalLexicalScopeNames', request);
  return names.filter((name) => !isBridgeName(name));
}
