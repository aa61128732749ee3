import { timerState } from '../../../compat/timer-state.js';
import { formatCount } from '../../../text/count.js';
import { quote } from '../../../text/escape.js';
import { isWrittenInNode } from '../../inspector/functions.js';
import { attempt } from '../../inspector/guard.js';
import {
  type Callable,
  constructorOf,
  functionName,
  hasOwn,
  isCallable,
  ownValue,
  prototypesOf,
} from '../../inspector/reflect.js';
import { readQuietly } from '../getters.js';
import { lazyList, linesOf, PREVIEW_WIDTH, valueSlot } from '../slots.js';
import { objectViewer } from './object.js';
import { cutText } from './primitive.js';
import { bracketed, previewPair, type Viewer } from './viewer.js';

// Node's own classes whose members hide what they hold.

/** The prototype of one of Node's own classes. They are found by name, since touching their globals would load them. */
function nodePrototype(value: object, names: string[]): object | undefined {
  return prototypesOf(value).find((prototype) => {
    const type = constructorOf(prototype);
    return type && names.includes(functionName(type)) && isWrittenInNode(type);
  });
}

/** What `setTimeout` and its kin return. Its fields are mostly links to Node's other timers. */
export const timerViewer: Viewer = {
  kind: 'timer',
  matches: (value) =>
    timerState((key) => ownValue(value, key)) !== undefined &&
    nodePrototype(value, ['Timeout', 'Immediate']) !== undefined,
  preview(timer, { type }) {
    const { hasEnded, delay, repeats } = timerState((key) => ownValue(timer, key)) ?? {};
    if (hasEnded) return `${type} { <ended> }`;
    if (delay === undefined) return `${type} { <pending> }`;
    return `${type} { <pending> ${repeats ? 'every' : 'after'} ${delay} ms }`;
  },
  // Programs that read a report know a timer as an object.
  open: () => ({ kind: 'object' }),
};

export const urlViewer: Viewer = {
  kind: 'url',
  matches: (value) => nodePrototype(value, ['URL']) !== undefined,
  preview(url, at) {
    const href = readQuietly(url, 'href', at.inspection);
    if (typeof href !== 'string') return objectViewer.preview(url, at);
    return `${at.type} ${cutText(href, at.width - at.type.length - 1, quote)}`;
  },
  open(url, inspection) {
    const href = readQuietly(url, 'href', inspection);
    return { text: typeof href === 'string' ? linesOf([cutText(href, 10_000)]) : undefined };
  },
};

const PAIR_LISTS = ['Headers', 'URLSearchParams', 'FormData'];
const MOST_PAIRS = 10_000;

function callNodesOwn(holder: object | undefined, key: string, receiver: unknown): unknown {
  const method = holder && ownValue(holder, key);
  if (!isCallable(method) || !isWrittenInNode(method as Callable)) throw new TypeError(`${key} is not Node's own`);
  return Reflect.apply(method, receiver, []);
}

/** Uses a new iterator of Node's own, so nothing of the user's is run or advanced. */
function pairsOf(list: object): [string, unknown][] | undefined {
  const reading = attempt(() => {
    const iterator = callNodesOwn(nodePrototype(list, PAIR_LISTS), 'entries', list) as object;
    const holder = [iterator, ...prototypesOf(iterator)].find((link) => hasOwn(link, 'next'));
    const pairs: unknown[] = [];
    while (pairs.length < MOST_PAIRS) {
      const { done, value } = callNodesOwn(holder, 'next', iterator) as IteratorResult<unknown[]>;
      if (done) break;
      pairs.push([value[0], value[1]]);
    }
    return pairs;
  });
  return reading.state === 'value' ? (reading.value as [string, unknown][]) : undefined;
}

export const pairsViewer: Viewer = {
  kind: 'pairs',
  matches: (value) => nodePrototype(value, PAIR_LISTS) !== undefined,
  preview(list, at) {
    const pairs = pairsOf(list);
    if (!pairs) return `${at.type} {…}`;
    return bracketed([`${at.type} { `, ' }'], pairs.length, at, (index, width) =>
      previewPair(pairs[index]?.[0], pairs[index]?.[1], width, at),
    );
  },
  open(list, inspection) {
    const pairs = pairsOf(list);
    if (!pairs) {
      inspection.note('its entries cannot be read');
      return {};
    }
    if (pairs.length === MOST_PAIRS) inspection.note(`only its first ${formatCount(MOST_PAIRS)} entries were read`);
    const entry = (index: number) =>
      valueSlot(inspection, inspection.preview(pairs[index]?.[0], PREVIEW_WIDTH), pairs[index]?.[1], {
        pathFrom: (parent) => `[...${parent}.values()][${index}]`,
      });
    return { size: formatCount(pairs.length), entries: lazyList(pairs.length, entry) };
  },
};
