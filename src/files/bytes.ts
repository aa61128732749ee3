import { close, open, read, type Stats, stat } from 'node:fs';
import { formatCount } from '../text/count.js';
import { FileError, type Job } from './job.js';

/** Just under the longest string that V8 can make. */
const MOST_MEGABYTES = 500;
const READ_BYTES = 1 << 25;
const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
};

type Done<Result> = (error: NodeJS.ErrnoException | null, result: Result) => void;

/** The result of a function of node:fs. `util.promisify` may be a mock by now. */
function resultOf<Result>(start: (done: Done<Result>) => void): Promise<Result> {
  return new Promise<Result>((resolve, reject) => {
    start((error, result) => (error ? reject(error) : resolve(result)));
  }).catch((error: NodeJS.ErrnoException) => {
    throw new FileError(SYSTEM_CAUSES[error.code ?? ''] ?? error.message);
  });
}

/** Refuses what cannot be loaded, before any of it is read. */
export async function checkFile(path: string): Promise<Stats> {
  const stats = await resultOf<Stats>((done) => stat(path, done));
  if (stats.isDirectory()) throw new FileError('this is a folder, not a file');
  if (!stats.isFile()) throw new FileError('this is a pipe or a device. Save its content to a file first');
  const megabytes = Math.ceil(stats.size / 1e6);
  if (megabytes > MOST_MEGABYTES) {
    throw new FileError(`at ${formatCount(megabytes)} MB, it is over the limit of ${MOST_MEGABYTES} MB`);
  }
  return stats;
}

export async function readBytes(path: string, job: Job): Promise<Buffer> {
  const { size } = await checkFile(path);
  const descriptor = await resultOf<number>((done) => open(path, 'r', done));
  try {
    const bytes = Buffer.allocUnsafe(size);
    let filled = 0;
    while (filled < size) {
      const length = Math.min(READ_BYTES, size - filled);
      const bytesRead = await resultOf<number>((done) => read(descriptor, bytes, filled, length, null, done));
      if (bytesRead === 0) break;
      filled += bytesRead;
      await job.advance(0);
    }
    return bytes.subarray(0, filled);
  } finally {
    await resultOf<void>((done) => close(descriptor, done));
  }
}

/** Old programs end a file with Ctrl-Z. */
export function withoutEndMark(bytes: Buffer): Buffer {
  return bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes;
}

/** Blanks the Markdown fence around text that was copied from a page. The lines keep their numbers. */
export function removeCodeFence(bytes: Buffer, job: Job): void {
  const opening = /^```\w*(?=[\r\n])/.exec(bytes.toString('latin1', 0, 32));
  const closing = /(?<=[\r\n])```\s*$/.exec(bytes.toString('latin1', Math.max(0, bytes.length - 32)));
  if (!opening || !closing) return;
  bytes.fill(' ', 0, opening[0].length).fill(' ', bytes.length - closing[0].length);
  job.note('code fence left out');
}
