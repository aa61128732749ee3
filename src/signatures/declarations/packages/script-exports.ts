import { readFileSync } from 'node:fs';
import { types } from 'node:util';
import { type Callable, isAccessor, isObject, ownDescriptor } from '../../../engine/reflect.js';
import { ownEntries } from '../match/keys.js';
import { outermostVariables } from '../match/sites.js';
import { requiredExports } from './locate.js';

// An ES module's namespace cannot be had without importing it, and a bundle exports through getters. In both cases the
// exported values are variables that the module's functions can see, and the text tells under which names they leave.

type Alias = [exported: string, local: string];

const EXPORT_LIST = /(?:^|[;}])\s*export\s*\{([^}]*)\}(?!\s*from)/gm;
const EXPORTED_DECLARATION =
  /(?:^|[;}])[ \t]*export\s+(default\s+)?(?:async\s+)?(?:function\b\s*\*?|(?:class|const|let|var)\b)?\s*([\w$]+)/gm;
const GETTER = /[{,]\s*([\w$]+):\s*(?:\(\)\s*=>|function\s*\(\)\s*\{\s*return)\s*([\w$]+)(?=\s*[,;}])/g;
/** V8's name for the variable behind `export default <expression>`. */
const DEFAULT_VARIABLE = '.default';

function moduleAliases(source: string): Alias[] {
  const listed = [...source.matchAll(EXPORT_LIST)].flatMap(([, list = '']) => list.split(','));
  return [
    ...[...source.matchAll(EXPORTED_DECLARATION)].map(
      ([, isDefault, local = '']): Alias => [isDefault ? 'default' : local, local],
    ),
    ...listed.map((item): Alias => {
      const [local = '', exported = local] = item.trim().split(/\s+as\s+/);
      return [exported, local];
    }),
    ['default', DEFAULT_VARIABLE],
  ];
}

function getterAliases(source: string, exports: object): Alias[] {
  return [...source.matchAll(GETTER)]
    .map(([, exported = '', local = '']): Alias => [exported, local])
    .filter(([exported]) => isAccessor(ownDescriptor(exports, exported)));
}

function readSource(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** What the file that defines `fn` exports, as far as that can be seen without running anything. */
export function scriptExports(fn: Callable, file: string): Map<string, unknown> {
  const required = requiredExports(file);
  const entries = isObject(required) ? ownEntries(required) : [];
  const exports = new Map(entries.filter(([, value]) => value !== undefined));
  if (isObject(required) && (types.isModuleNamespaceObject(required) || exports.size === entries.length))
    return exports;
  const source = readSource(file);
  const variables = outermostVariables(fn);
  for (const [exported, local] of isObject(required) ? getterAliases(source, required) : moduleAliases(source)) {
    if (variables.has(local)) exports.set(exported, variables.get(local));
  }
  return exports;
}
