import { builtIns } from '../../host.js';
import type { Bytes, Instances } from '../../protocol/analysis.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import type { Subject } from '../../protocol/values.js';
import { formatCount } from '../../text/count.js';
import { fileOfUrl } from '../../text/path.js';
import { instancePrototype } from '../describe/chain.js';
import { typeOf } from '../describe/index.js';
import { userRealm } from '../files/job.js';
import { innermostTarget } from '../inspector/containers.js';
import { boundParts, functionPosition } from '../inspector/functions.js';
import { valueReading } from '../inspector/guard.js';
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
import { hasInspector } from '../inspector/session.js';
import { isOwnFile } from '../stops/scripts.js';
import type { Workspace } from '../workspace.js';
import { Reader } from './reader.js';
import { bytesIn } from './size.js';

const MS_FOR_MEASURING = 2_000;

/** The prototype that a class gives its instances, also when the class is bound or behind a proxy. */
function prototypeFor(type: unknown): object | undefined {
  const fn = isCallable(type) && innermostTarget(type);
  return isCallable(fn) ? (instancePrototype(fn) ?? prototypeFor(boundParts(fn)?.target)) : undefined;
}

/** The live instances, in an array of the user's realm. */
function instancesOf(prototype: object, context: object | undefined): unknown[] {
  const heirs = objectsInheriting(prototype, context);
  if (!heirs) throw new Refusal("The instances cannot be listed without running the class's own code.");
  const inherited = new Set(heirs.map((object) => Reflect.getPrototypeOf(object)));
  // An ES5 subclass's prototype may lack its `constructor`, but it has heirs and holds only methods.
  const holdsOnlyMethods = (object: object): boolean =>
    (ownKeys(object) ?? []).every((key) => key !== 'stack' && isCallable(ownValue(object, key)));
  // The prototypes of Node's own errors have a getter for it.
  const hasConstructor = (object: object): boolean =>
    constructorOf(object) !== undefined || isAccessor(ownDescriptor(object, 'constructor'));
  const found = userRealm(context).newArray();
  for (const object of heirs) {
    const isPrototype = hasConstructor(object) || (inherited.has(object) && holdsOnlyMethods(object));
    if (!isPrototype) found[found.length] = object;
  }
  return found;
}

/** The one class of this name on the heap, for when no variable leads to it. The user's own hides any other. */
function classNamed(name: string): unknown {
  const functions = objectsInheriting(builtIns.Function.prototype) ?? [];
  const named = functions.filter((fn) => isCallable(fn) && functionName(fn) === name && instancePrototype(fn));
  const own = named.filter((fn) => isCallable(fn) && isOwnFile(fileOfUrl(functionPosition(fn)?.script.url ?? '')));
  if (own.length === 1 || named.length === 1) return own[0] ?? named[0];
  if (named.length === 0) throw new Refusal(`No class is named ${name}.`);
  throw new Refusal(`${named.length} classes are named ${name}. Give an expression for one.`);
}

/** Puts the largest first, among those that there is time to measure, and returns their sizes. */
function* sortBySize(instances: unknown[], reader: Reader): Steps<Bytes[]> {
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

export function* instances(
  subject: Subject | string,
  { most, width }: { most: number; width: number },
  workspace: Workspace,
): Steps<Instances> {
  const type = typeof subject === 'string' ? classNamed(subject) : workspace.valueOf(subject);
  const prototype = prototypeFor(type);
  if (!prototype) throw new Refusal(`:instances takes a class, as in :instances Map, not this ${typeOf(type)}.`);
  if (!hasInspector()) throw new Refusal(':instances needs the inspector, which this process does not have.');
  const value = instancesOf(prototype, workspace.topScope.context);
  const reader = new Reader(workspace.preferences);
  const sizes = yield* sortBySize(value, reader);
  const previewAt = (index: number): string => reader.preview(valueReading(value[index]), width);
  return {
    instances: workspace.hold({ value, name: workspace.keepAsLast(value) }),
    count: value.length,
    type: typeOf(Object.create(prototype)),
    largest: sizes.slice(0, most).map((bytes, index) => ({ bytes, preview: previewAt(index) })),
    measured: sizes.length,
  };
}
