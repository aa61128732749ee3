import { instancePrototype } from '../describe/classes.js';
import { innermostTarget } from '../engine/containers.js';
import { boundParts } from '../engine/functions.js';
import { objectsInheriting } from '../engine/instances.js';
import { constructorOf, isAccessor, isCallable, ownDescriptor, ownValue } from '../engine/reflect.js';
import { userRealm } from '../files/user-realm.js';

/** The prototype that a class gives its instances, also when the class is bound or behind a proxy. */
export function prototypeFor(type: unknown): object | undefined {
  const fn = isCallable(type) && innermostTarget(type);
  return isCallable(fn) ? (instancePrototype(fn) ?? prototypeFor(boundParts(fn)?.target)) : undefined;
}

/** The live instances, in an array of the user's realm. Undefined when they cannot be had without harm. */
export function instancesOf(prototype: object, context: object | undefined): unknown[] | undefined {
  const heirs = objectsInheriting(prototype, context);
  if (!heirs) return undefined;
  const inherited = new Set(heirs.map((object) => Reflect.getPrototypeOf(object)));
  // An ES5 subclass's prototype may lack its `constructor`, but it has heirs and holds only methods.
  const holdsOnlyMethods = (object: object): boolean =>
    Reflect.ownKeys(object).every((key) => key !== 'stack' && isCallable(ownValue(object, key)));
  // The prototypes of Node's own errors have a getter for it.
  const hasConstructor = (object: object): boolean =>
    constructorOf(object) !== undefined || isAccessor(ownDescriptor(object, 'constructor'));
  const instances = userRealm(context).newArray();
  for (const object of heirs) {
    const isPrototype = hasConstructor(object) || (inherited.has(object) && holdsOnlyMethods(object));
    if (!isPrototype) instances[instances.length] = object;
  }
  return instances;
}
