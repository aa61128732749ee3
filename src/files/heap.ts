import { collectGarbage } from '../engine/instances.js';
import { requireNow } from '../host.js';
import { FileError } from './job.js';

const MEBIBYTE = 2 ** 20;
const FULLEST = 0.85;
/** Lower, so that one collection is not soon followed by another. */
const FULLEST_WITHOUT_GARBAGE = 0.75;
const SMALLEST_RISKY_HEAP = 50 * MEBIBYTE;
const LARGEST_YOUNG_GENERATION = 192 * MEBIBYTE;

/** V8 tells only the sum of this and the room for new objects, which differs between releases. */
function roomForLastingObjects(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const given = Number([...flags.matchAll(/--max.old.space.size[= ](\d+)/g)].at(-1)?.[1]);
  if (given > 0) return given * MEBIBYTE;
  const sum = (requireNow('node:v8') as typeof import('node:v8')).getHeapStatistics().heap_size_limit;
  return sum - Math.min(LARGEST_YOUNG_GENERATION, sum / 4);
}

/** Stops a load before the heap is full, since V8 would then end the process and lose every variable. */
export function checkHeap(): void {
  const used = process.memoryUsage().heapUsed;
  if (used < SMALLEST_RISKY_HEAP || used < roomForLastingObjects() * FULLEST) return;
  collectGarbage();
  if (process.memoryUsage().heapUsed < roomForLastingObjects() * FULLEST_WITHOUT_GARBAGE) return;
  throw new FileError('there is not enough memory left for it. NODE_OPTIONS=--max-old-space-size=8000 gives more');
}
