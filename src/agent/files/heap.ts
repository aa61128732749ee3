import { formatCount } from '../../text/count.js';
import { collectGarbage } from '../inspector/instances.js';
import { FileError } from './job.js';

// V8 ends the process, with every variable, when its heap or one of its tables is full. These checks refuse first.

const MEBIBYTE = 2 ** 20;
const FULLEST = 0.8;
/** Lower, so that one collection is not soon followed by another. */
const FULLEST_WITHOUT_GARBAGE = 0.72;
const LARGEST_YOUNG_GENERATION = 192 * MEBIBYTE;
/** Just under what V8 can hold. An object with more than 2²³ keys sorts them all again for each new one. */
const LIMITS = { items: { most: 100e6, bytesToGrow: 12 }, keys: { most: 8e6, bytesToGrow: 72 } };

/** V8 tells only the sum of this and the room for new objects, which differs between releases. */
function roomForLastingObjects(sum: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const given = Number([...flags.matchAll(/--max.old.space.size[= ](\d+)/g)].at(-1)?.[1]);
  return given > 0 ? given * MEBIBYTE : sum - Math.min(LARGEST_YOUNG_GENERATION, sum / 4);
}

let room: number | undefined;

function shareInUse(needed: number): number {
  const heap = (require('node:v8') as typeof import('node:v8')).getHeapStatistics();
  room ??= roomForLastingObjects(heap.heap_size_limit);
  return (heap.used_heap_size + needed) / room;
}

/** Throws if the heap is nearly full, or would be with `needed` bytes more. */
export function checkHeap(needed = 0): void {
  if (shareInUse(needed) < FULLEST) return;
  collectGarbage();
  if (shareInUse(needed) < FULLEST_WITHOUT_GARBAGE) return;
  throw new FileError('there is not enough memory left for it. NODE_OPTIONS=--max-old-space-size=8000 gives more');
}

/** Throws unless an array or object of this size can grow, which it does by copying itself to a larger place. */
export function checkGrowth(size: number, unit: keyof typeof LIMITS): void {
  const { most, bytesToGrow } = LIMITS[unit];
  if (size > most)
    throw new FileError(`it has more than ${formatCount(most)} ${unit} in one place, which is the limit`);
  if (size * bytesToGrow > MEBIBYTE) checkHeap(size * bytesToGrow);
}

/** V8 throws these at a string, a Map or a stack that would be too large. */
export function explainLimit(error: unknown): unknown {
  const { name, code } = error as NodeJS.ErrnoException;
  if (name !== 'RangeError' && code !== 'ERR_STRING_TOO_LONG') return error;
  return new FileError('something in it is too large or too deeply nested for JavaScript');
}
