import { constructorOf, functionName, isCallable, isNative } from '../engine/reflect.js';

/** The name of the class whose prototype this is. */
export function classNameOf(prototype: object): string | undefined {
  const type = constructorOf(prototype);
  return type && functionName(type);
}

export function isBuiltInPrototype(prototype: object): boolean {
  const type = isCallable(prototype) ? prototype : constructorOf(prototype);
  return prototype === Buffer.prototype || (type !== undefined && isNative(type));
}
