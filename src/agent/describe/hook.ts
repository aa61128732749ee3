import { inspect } from 'node:util';
import { isWrittenInNode } from '../inspector/functions.js';
import { type Reading, valueReading } from '../inspector/guard.js';
import { type Callable, findMethod, isObject } from '../inspector/reflect.js';
import { typeOf } from './chain.js';
import type { Inspection } from './inspection.js';
import { PREVIEW_WIDTH } from './slots.js';
import { viewerFor } from './viewers/table.js';

// Calls a value's `util.inspect.custom` hook.

/** Node has hooks for these, which say less than their viewers do. */
const NODES_KINDS = new Set(['bytes', 'url', 'pairs', 'timer']);
/** The characters that the values inside a hook's text share. */
const ROOM_FOR_INNER_VALUES = 2_000;
/** How many hooks may stand inside one another's text, as those of a linked list would without end. */
const DEEPEST_NESTING = 4;

interface HookOptions {
  depth: number;
}

interface Run {
  result: unknown;
  /** What the hook gave to its `inspect` parameter. */
  inner: unknown[];
}

/** One for each hook, so that the guard's refusal for one instance is remembered for the next. */
const runners = new WeakMap<Callable, Callable>();

/** The guard always stops util.inspect, so the hook is handed a stand-in that answers with `texts`, one after another. */
function runnerOf(hook: Callable): Callable {
  function run(this: object, options: HookOptions, texts: string[]): Run {
    const inner: unknown[] = [];
    const standIn = (value: unknown): string => {
      inner[inner.length] = value;
      return texts[inner.length - 1] ?? '…';
    };
    return { result: Reflect.apply(hook, this, [options.depth, options, standIn]), inner };
  }
  if (!runners.has(hook)) runners.set(hook, run as Callable);
  return runners.get(hook) as Callable;
}

let nesting = 0;

function previewsOf(inner: unknown[], inspection: Inspection): string[] {
  const width = Math.max(PREVIEW_WIDTH, ROOM_FOR_INNER_VALUES / inner.length);
  const isDeep = ++nesting >= DEEPEST_NESTING;
  try {
    return inner.map((item) => (isDeep && isObject(item) ? `${typeOf(item)} {…}` : inspection.preview(item, width)));
  } finally {
    nesting--;
  }
}

/** The first run learns which values the hook shows inside its own, and the second has their previews. */
function callUnderGuard(hook: Callable, value: object, options: HookOptions, inspection: Inspection): Reading {
  const runWith = (texts: string[]): Reading => inspection.callGuarded(runnerOf(hook), value, options, texts);
  let reading = runWith([]);
  const inner = reading.state === 'value' ? (reading.value as Run).inner : [];
  if (inner.length > 0) reading = runWith(previewsOf(inner, inspection));
  return reading.state === 'value' ? valueReading((reading.value as Run).result) : reading;
}

/** What came of the value's hook, if it has one that is worth asking. */
export function askHook(value: object, inspection: Inspection): Reading | undefined {
  const hook = findMethod(value, inspect.custom);
  if (!hook || inspection.options.customInspect === false || NODES_KINDS.has(viewerFor(value).kind)) return undefined;
  const depth = inspection.options.depth ?? 2;
  const options = { ...inspect.defaultOptions, depth, colors: false, breakLength: 72, stylize: (text: string) => text };
  return inspection.mayRunUnguarded(hook)
    ? inspection.ask(hook, value, depth, options, inspect)
    : callUnderGuard(hook, value, options, inspection);
}

/** Says why a hook gave no view. Node's own only list the getters that are shown anyway. */
export function noteFailedHook(value: object, reading: Reading, inspection: Inspection): void {
  if (reading.state === 'value' || isWrittenInNode(findMethod(value, inspect.custom) as Callable)) return;
  if (reading.state === 'not-run') inspection.noteUnrun(value, 'inspect hook', reading.reason);
  else if (reading.state === 'threw' && value === inspection.target)
    inspection.note(`its inspect hook threw ${inspection.preview(reading.error, PREVIEW_WIDTH)}`);
}
