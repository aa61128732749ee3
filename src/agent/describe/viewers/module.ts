import { builtinModules } from 'node:module';
import { types } from 'node:util';
import { requireNow } from '../../../host.js';
import { isCallable, isObject, ownValue, prototypesOf } from '../../inspector/reflect.js';
import { fileOfNamespace } from '../../loader/loaded.js';
import type { Inspection } from '../inspection.js';
import { previewMembers } from './object.js';
import type { Viewer } from './viewer.js';

const { moduleLoadList } = process as unknown as { moduleLoadList: string[] };
const PUBLIC_MODULES = new Set(
  Object.values(builtinModules).filter((name) => !/^(_|sys$|process$|console$)/.test(name)),
);
const builtInNames = new WeakMap<object, string>();
let modulesSeen = 0;

/** Only modules that are loaded already are asked, since loading one may warn. */
function builtInName(exports: object): string | undefined {
  for (; modulesSeen < moduleLoadList.length; modulesSeen++) {
    const name = moduleLoadList[modulesSeen]?.replace('NativeModule ', '') ?? '';
    if (!PUBLIC_MODULES.has(name)) continue;
    try {
      const loaded = requireNow(`node:${name}`);
      if (!builtInNames.has(loaded)) builtInNames.set(loaded, `node:${name}`);
    } catch {
      // The permission model refuses some.
    }
  }
  return builtInNames.get(exports);
}

const MOST_EXPORTS = 5_000;

/** The file or built-in module that this plain object is the `exports` of. */
export function commonJsFile(value: object, inspection: Inspection): string | undefined {
  const keys = inspection.keysOf(value);
  if (prototypesOf(value).length > 1 || keys.length > MOST_EXPORTS) return undefined;
  const { cache } = requireNow;
  // A module that passes on another's exports is loaded first, and is the one that was asked for.
  const file = Object.keys(cache).find((name) => {
    const module = ownValue(cache, name);
    return isObject(module) && ownValue(module, 'exports') === value;
  });
  if (file) return file.endsWith('.json') ? undefined : file;
  return keys.some((key) => isCallable(ownValue(value, key))) ? builtInName(value) : undefined;
}

export const namespaceViewer: Viewer = {
  kind: 'module',
  matches: types.isModuleNamespaceObject,
  preview: (namespace, at) => previewMembers(namespace, 'Module', at),
  open: (namespace) => ({ file: fileOfNamespace(namespace), routineKeys: [Symbol.toStringTag] }),
};
