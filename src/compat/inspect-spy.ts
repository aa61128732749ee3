import { type InspectOptions, inspect, types } from 'node:util';

// Node has no public way to read what a proxy or a promise holds without the inspector, whose handles can run the held
// value's code. util.inspect can, and hands its private context to a `stylize` option, so this reads through that.
// https://github.com/nodejs/node/blob/main/lib/internal/util/inspect.js

/** What a promise, proxy or collection holds. */
export interface Contents {
  /** The objects held, in order. A proxy among them is replaced by its target and its handler. */
  objects: object[];
  /** Node's rendering, with every held object and the content of every string left out. */
  text: string;
}

interface InspectContext {
  seen: unknown[];
  maxArrayLength: number;
}

/**
 * util.inspect asks its list of visited objects about each child before it touches the child. Answering
 * "visited" for all of them collects the children and leaves them untouched.
 */
function spyOnInspect(value: object, showHidden: boolean): Contents {
  const objects: object[] = [];
  let entered = types.isProxy(value);
  const includes = (child: object): boolean => {
    if (entered) return objects.push(child) > 0;
    entered = true;
    return false;
  };
  let installed = false;
  // The leading null is styled first, which hands over the context before `value` is reached.
  function stylize(this: InspectContext, text: string): string {
    if (!installed) Object.assign(this, { seen: Object.assign([], { includes }), maxArrayLength: 0 });
    installed = true;
    return text;
  }
  const options = { customInspect: false, showProxy: true, showHidden, getters: false, colors: false };
  const limits = { depth: 64, maxArrayLength: 2, maxStringLength: 0, numericSeparator: false };
  const text = inspect([null, value], { ...options, ...limits, stylize } as InspectOptions);
  return { objects, text };
}

let spyWorks: boolean | undefined;

/** Undefined when this Node's util.inspect no longer works as the spy expects. */
export function spyOnContents(value: object, showHidden: boolean): Contents | undefined {
  try {
    if (spyWorks === undefined) {
      const target = {};
      spyWorks = spyOnInspect(new Proxy(target, {}), false).objects[0] === target;
    }
    return spyWorks ? spyOnInspect(value, showHidden) : undefined;
  } catch {
    return undefined;
  }
}

/** The largest "… N more items" or "… N more characters" in the rendering. */
export function largestCount({ text }: Contents, unit: 'item' | 'character'): number {
  const counts = [...text.matchAll(new RegExp(`\\.\\.\\. (\\d+) more ${unit}`, 'g'))];
  return Math.max(0, ...counts.map((match) => Number(match[1])));
}
