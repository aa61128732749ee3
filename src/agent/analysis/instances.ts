import { builtIns } from '../../host.js';
import type { Bytes } from '../../protocol/analysis.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { formatCount } from '../../text/count.js';
import { instancePrototype } from '../describe/classes.js';
import { userRealm } from '../files/user-realm.js';
import { innermostTarget } from '../inspector/containers.js';
import { boundParts } from '../inspector/functions.js';
import { objectsInheriting } from '../inspector/instances.js';
import {
  constructorOf,
  functionName,
  isAccessor,
  isCallable,
  ownDescriptor,
  ownKeys,
  ownValue,
} from '../inspector/reflect.js';
import type { Reader } from './reader.js';
import { bytesIn } from './size.js';

const MS_FOR_MEASURING = 2_000;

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
    (ownKeys(object) ?? []).every((key) => key !== 'stack' && isCallable(ownValue(object, key)));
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

/** The one class of this name on the heap, for when no variable leads to it. */
export function classNamed(name: string): unknown {
  const functions = objectsInheriting(builtIns.Function.prototype) ?? [];
  const named = functions.filter((fn) => isCallable(fn) && functionName(fn) === name && instancePrototype(fn));
  if (named.length === 1) return named[0];
  throw new Refusal(
    named.length === 0
      ? `No class is named ${name}.`
      : `${named.length} classes are named ${name}. Give an expression for one.`,
  );
}

/** Puts the largest first, among those that there is time to measure, and returns their sizes. */
export function* sortBySize(instances: unknown[], reader: Reader): Steps<Bytes[]> {
  const measured: { value: unknown; bytes: Bytes }[] = [];
  for (const deadline = Date.now() + MS_FOR_MEASURING; measured.length < instances.length && Date.now() < deadline; ) {
    const value = instances[measured.length];
    measured.push({ value, bytes: bytesIn(value, reader) });
    if (measured.length % 100 === 0) yield { progress: `Measured ${formatCount(measured.length)}` };
  }
  measured.sort((a, b) => b.bytes.count - a.bytes.count);
  for (const [index, { value }] of measured.entries()) instances[index] = value;
  return measured.map(({ bytes }) => bytes);
}
