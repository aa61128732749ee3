import { type Callable, functionName, isClassSyntax, isObject, ownValue, prototypesOf } from '../inspector/reflect.js';
import { instancePrototype, typeOf } from './chain.js';
import type { Inspection } from './inspection.js';
import { PREVIEW_WIDTH, resultOf } from './slots.js';

/** Other releases of objscope may read this, so its fields stay as they are. */
interface AddedViewer {
  /** For a class. */
  prototype?: object;
  /** For a predicate. */
  test?: Callable;
  show: Callable;
}

/** The list stands on `process`, since the copy of objscope that a program imports may not be the one that shows it. */
const VIEWERS = Symbol.for('objscope.viewers');

function addedViewers(): AddedViewer[] {
  return (ownValue(process, VIEWERS) as AddedViewer[] | undefined) ?? [];
}

/** `function isTensor(value) {}` has a prototype too, but an empty one and no capital. */
function prototypeOfClass(type: Callable): object | undefined {
  const prototype = instancePrototype(type);
  const isUsed = isObject(prototype) && (Reflect.ownKeys(prototype).length !== 1 || prototypesOf(prototype).length > 1);
  return isClassSyntax(type) || isUsed || /^\p{Lu}/u.test(functionName(type)) ? prototype : undefined;
}

export function addViewer(type: Callable, show: Callable): void {
  const prototype = prototypeOfClass(type);
  const value = [prototype ? { prototype, show } : { test: type, show }, ...addedViewers()];
  Object.defineProperty(process, VIEWERS, { value, configurable: true });
}

/** What the latest viewer that takes the value makes of it. A predicate that throws does not take it. */
export function showByAddedViewer(value: object, inspection: Inspection): unknown {
  const viewer = addedViewers().find(({ prototype, test }) => {
    if (!test) return prototypesOf(value).includes(prototype as object);
    return resultOf(inspection.callUnguarded(test, undefined, value));
  });
  const reading = viewer && inspection.callUnguarded(viewer.show, undefined, value);
  const fail = (how: string): void => inspection.note(`your viewer for ${typeOf(value)} ${how}`);
  if (reading?.state === 'threw') fail(`threw ${inspection.preview(reading.error, PREVIEW_WIDTH)}`);
  if (reading?.state === 'not-run') fail(`was stopped: ${reading.reason}`);
  return resultOf(reading);
}
