import { types } from 'node:util';
import { builtIns } from '../../../host.js';
import { previewOf, typeOf } from '../../describe/index.js';
import { bytesOf } from '../../describe/intrinsics.js';
import { isList } from '../../describe/viewers/list.js';
import { classNameOf, constructorOf, isCallable, isNative, prototypesOf, sourceText } from '../../inspector/reflect.js';
import { isBuiltInPrototype } from '../prototypes.js';

/** How an object holds its content, besides its members. `opaque`: where nothing shows it. */
export type Sort = 'members' | 'list' | 'map' | 'set' | 'bytes' | 'function' | 'simple' | 'opaque';

const WHOLE = 1e9;
const hostObjectPrototype = builtIns.Object.prototype;

function isOpaque(object: object): boolean {
  if (types.isNativeError(object) || constructorOf(object)) return false;
  const isSpecial = (prototype: object): boolean =>
    !types.isProxy(prototype) &&
    isBuiltInPrototype(prototype) &&
    !/^(Object|Error)$/.test(classNameOf(prototype) ?? '');
  return (
    types.isExternal(object) ||
    prototypesOf(object).some(isSpecial) ||
    /^(\w+ ){1,2}Iterator$|^(Async)?Generator$/.test(typeOf(object))
  );
}

export function sortOf(object: object): Sort {
  if (isList(object)) return 'list';
  if (Reflect.getPrototypeOf(object) === hostObjectPrototype) return 'members';
  if (isCallable(object))
    return isNative(object) && sourceText(object).startsWith('function ()') ? 'opaque' : 'function';
  if (types.isMap(object)) return 'map';
  if (types.isSet(object)) return 'set';
  if (types.isAnyArrayBuffer(object) || types.isDataView(object)) return 'bytes';
  if (types.isDate(object) || types.isRegExp(object) || types.isBoxedPrimitive(object)) return 'simple';
  return isOpaque(object) ? 'opaque' : 'members';
}

export function haveSameBytes(a: object, b: object): boolean {
  const [inA, inB] = [bytesOf(a), bytesOf(b)];
  return inA && inB ? Buffer.compare(inA, inB) === 0 : inA === inB;
}

/** Compares what two objects of one sort hold as a whole: a function's source, a date's time, a buffer's bytes. */
export function differAsWholes(sort: Sort, a: object, b: object): boolean {
  if (sort === 'bytes') return !haveSameBytes(a, b);
  if (isCallable(a) && isCallable(b)) return sourceText(a) !== sourceText(b);
  if (sort === 'opaque') return typeOf(a) !== typeOf(b);
  return sort === 'simple' && previewOf(a, WHOLE) !== previewOf(b, WHOLE);
}
