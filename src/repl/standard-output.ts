import { fstatSync, writeSync } from 'node:fs';
import { ownDescriptor } from '../engine/reflect.js';
import type { Output } from '../terminal/terminal.js';
import { lend } from './globals.js';
import { exitOnWriteError } from './process.js';

// Node makes a standard stream on first use, and loads node:net for it. `-e` mostly writes once, and can do without.

const DESCRIPTORS = { stdout: 1, stderr: 2 };
const STREAM_MAKERS = ['NativeModule net', 'NativeModule internal/fs/sync_write_stream'];

// Taken now, before the user's code can replace them.
const { byteLength, from: toBytes } = Buffer;

function canWriteDirectly(descriptor: number): boolean {
  const { moduleLoadList } = process as unknown as { moduleLoadList: string[] };
  // A preloaded module may have written to the stream, or wrapped it.
  return !STREAM_MAKERS.some((name) => moduleLoadList.includes(name)) && !fstatSync(descriptor).isCharacterDevice();
}

/** Returns what is left when the descriptor takes no more for now. */
function writeWhatFits(descriptor: number, text: string): string | Buffer {
  try {
    const written = writeSync(descriptor, text);
    return written === byteLength(text) ? '' : toBytes(text).subarray(written);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') exitOnWriteError(error as NodeJS.ErrnoException);
    return text;
  }
}

/** A pipe or a file is written to directly until someone asks for its stream, and through that stream from then on. */
export function standardOutput(name: keyof typeof DESCRIPTORS): Output {
  const original = ownDescriptor(process, name);
  let stream: NodeJS.WriteStream | undefined;
  let putBack: (() => void) | undefined;
  function realStream(): NodeJS.WriteStream {
    if (stream) return stream;
    const undo = putBack;
    // The guard stops at this assignment, which is much quicker than letting it follow the calls below.
    putBack = undefined;
    undo?.();
    stream = (original?.get ? Reflect.apply(original.get, process, []) : process[name]) as NodeJS.WriteStream;
    return stream.on('error', exitOnWriteError);
  }
  const isDirect = canWriteDirectly(DESCRIPTORS[name]);
  // A terminal is asked for its size, and not only written to.
  if (!original?.get || (!isDirect && name === 'stdout')) return realStream();
  putBack = lend(process, name, realStream, original.set);

  function writeText(text: string, done?: () => void): boolean {
    const rest = stream || !isDirect || !text ? text : writeWhatFits(DESCRIPTORS[name], text);
    if (stream || rest.length > 0) return realStream().write(rest, done);
    done?.();
    return true;
  }
  return {
    write: writeText,
    get writableLength() {
      return stream?.writableLength ?? 0;
    },
  } as Output;
}
