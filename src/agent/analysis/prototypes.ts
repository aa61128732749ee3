import { constructorOf, isCallable, isNative } from '../inspector/reflect.js';

export function isBuiltInPrototype(prototype: object): boolean {
  const type = isCallable(prototype) ? prototype : constructorOf(prototype);
  return prototype === Buffer.prototype || (type !== undefined && isNative(type));
}
