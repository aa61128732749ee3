import { closeSync, constants, openSync, readSync, type Stats, statSync } from 'node:fs';
import { formatCount } from '../../text/count.js';
import { FileError, type Job, type Work } from './job.js';

/** Just under the longest string that V8 can make. A file of variables is never one string. */
export const MOST_MEGABYTES = { text: 500, variables: 2000 };
export const STANDARD_INPUT = '/dev/stdin';

const READ_BYTES = 1 << 25;
const FIRST_PIPE_BYTES = 1 << 16;
const MS_BETWEEN_POLLS = 2;
const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** The result of a call to node:fs, whose failure becomes a FileError. */
export function explaining<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new FileError(SYSTEM_CAUSES[code] ?? message);
  }
}

/** Refuses what cannot be loaded, before any of it is read. */
export function checkFile(path: string, mostMegabytes = MOST_MEGABYTES.text): Stats {
  const stats = explaining(() => statSync(path));
  if (stats.isDirectory()) throw new FileError('this is a folder, not a file');
  if (!stats.isFile() && !stats.isFIFO())
    throw new FileError('this is a device or a socket. Save its content to a file first');
  const megabytes = Math.ceil(stats.size / 1e6);
  if (megabytes > mostMegabytes) {
    throw new FileError(`at ${formatCount(megabytes)} MB, it is over the limit of ${mostMegabytes} MB`);
  }
  return stats;
}

/** Undefined while a pipe is empty. */
function readSome(descriptor: number, bytes: Buffer, filled: number): number | undefined {
  try {
    return readSync(descriptor, bytes, filled, Math.min(READ_BYTES, bytes.length - filled), null);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EAGAIN') return undefined;
    // This is how a pipe ends on Windows.
    if (code === 'EOF') return 0;
    throw error;
  }
}

/** A named pipe that nobody has opened for writing yet reads like one that has ended. */
function* readToEnd(descriptor: number, size: number, mostMegabytes: number, awaitsWriter = false): Work<Buffer> {
  let bytes = Buffer.allocUnsafe(size + FIRST_PIPE_BYTES);
  for (let filled = 0, hasWriter = !awaitsWriter; ; yield 0) {
    if (filled === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * filled, mostMegabytes * 1e6 + 1));
    const count = explaining(() => readSome(descriptor, bytes, filled));
    if (count === 0 && hasWriter) return bytes.subarray(0, filled);
    hasWriter ||= count !== 0;
    if (count) filled += count;
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, MS_BETWEEN_POLLS);
    if (filled > mostMegabytes * 1e6) throw new FileError(`it is over the limit of ${mostMegabytes} MB`);
  }
}

let standardInput: Buffer | FileError | undefined;

/** Reads standard input to its end and keeps it for the load, so that the prompt can then take the terminal. */
export function takeStandardInput(): void {
  try {
    const work = readToEnd(0, 0, MOST_MEGABYTES.text);
    let step = work.next();
    while (!step.done) step = work.next();
    standardInput = step.value;
  } catch (error) {
    standardInput = error as FileError;
  }
}

export function* readBytes(path: string, mostMegabytes: number): Work<Buffer> {
  const taken = path === STANDARD_INPUT ? standardInput : undefined;
  if (taken) {
    standardInput = undefined;
    if (taken instanceof FileError) throw taken;
    return taken;
  }
  const stats = checkFile(path, mostMegabytes);
  // Waiting inside `open` or `read` for a pipe's writer could not be stopped.
  const descriptor = explaining(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  try {
    return yield* readToEnd(descriptor, stats.size, mostMegabytes, stats.isFIFO() && !isUnnamedPipe(path));
  } finally {
    closeSync(descriptor);
  }
}

/** True for the path that a shell puts in place of `<(…)`, and for standard input. */
export function isUnnamedPipe(path: string): boolean {
  return path === STANDARD_INPUT || /^\/(dev|proc\/\w+)\/fd\/\d+$/.test(path);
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
