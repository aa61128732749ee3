import { stripVTControlCharacters } from 'node:util';
import { countOf } from '../../text/count.js';
import { glyphs } from '../../text/row.js';
import type { Output, Terminal } from './terminal.js';

/** The bytes kept of a flood's start, and again of its end. */
const KEPT = 64 * 1024;
const NEWLINE = 10;
const START_OF_PROMPT = '\x1b[1G';

/** The start and the end of what was written, in bounded memory. */
class Backlog {
  #start: Buffer = Buffer.alloc(0);
  #recent: Buffer[] = [];
  #recentBytes = 0;
  #totalBytes = 0;

  add(bytes: Buffer): void {
    this.#recent.push(bytes);
    this.#recentBytes += bytes.length;
    this.#totalBytes += bytes.length;
    if (this.#recentBytes <= 3 * KEPT) return;
    // Cut at line ends where there are any, and copy, so that the large buffer can be freed.
    const all = Buffer.concat(this.#recent);
    if (this.#start.length === 0)
      this.#start = Buffer.from(all.subarray(0, all.lastIndexOf(NEWLINE, KEPT) + 1 || KEPT));
    const end = all.subarray(-KEPT);
    const kept = Buffer.from(end.subarray(end.subarray(0, -1).indexOf(NEWLINE) + 1));
    this.#recent = [kept];
    this.#recentBytes = kept.length;
  }

  writeTo(terminal: Terminal): void {
    const lost = this.#totalBytes - this.#start.length - this.#recentBytes;
    if (lost > 0) {
      terminal.output.write(this.#start);
      if (this.#start.at(-1) !== NEWLINE) terminal.output.write('\n');
      terminal.write([[glyphs(`… ${countOf(lost, 'byte')} of output left out`)]]);
    }
    if (this.#recentBytes === 0) return;
    const recent = Buffer.concat(this.#recent);
    terminal.output.write(recent);
    // The next prompt would erase an unfinished line, unless that line is itself a prompt.
    const lastLine = recent.subarray(recent.lastIndexOf(NEWLINE) + 1).toString();
    if (stripVTControlCharacters(lastLine) !== '' && !lastLine.includes(START_OF_PROMPT)) terminal.output.write('\n');
  }
}

/** The streams that end up on this terminal's screen. One that goes to a file or a pipe is left alone. */
function streamsOnScreen({ output, errors }: Terminal): Set<Output> {
  const standard: Output[] = [process.stdout, process.stderr];
  const others = standard.includes(output) ? [errors, ...standard] : [];
  return new Set([output, ...others.filter((stream) => stream.isTTY)]);
}

/** Gets what is written to a stream, and the function that really writes it. */
type Interceptor = (bytes: Buffer, write: () => boolean) => boolean | undefined;

function intercept(stream: Output, interceptor: Interceptor): () => void {
  const own = Reflect.getOwnPropertyDescriptor(stream, 'write');
  const original = stream.write;
  let isIntercepted = true;
  function write(chunk: string | Uint8Array, ...rest: unknown[]): boolean {
    const passOn = (): boolean => Reflect.apply(original, stream, [chunk, ...rest]);
    if (!isIntercepted || (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk))) return passOn();
    const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : undefined;
    const result = interceptor(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : Buffer.from(chunk), passOn);
    const callback = rest.at(-1);
    if (result === undefined && typeof callback === 'function') process.nextTick(callback, null);
    return result ?? true;
  }
  // The user may have frozen the stream.
  Reflect.set(stream, 'write', write);
  return () => {
    isIntercepted = false;
    // Whoever wrapped `write` meanwhile keeps their wrapper, and reaches the stream through this one.
    if (stream.write !== write) return;
    if (own) Reflect.defineProperty(stream, 'write', own);
    else Reflect.deleteProperty(stream, 'write');
  };
}

/** Hands `interceptor` all that is printed on this screen, until the function returned is called. It returns undefined for what it keeps. */
export function interceptOutput(terminal: Terminal, interceptor: Interceptor): () => void {
  const restorers = [...streamsOnScreen(terminal)].map((stream) => intercept(stream, interceptor));
  return () => {
    for (const restore of restorers) restore();
  };
}

/** Keeps what the program prints off the screen, until the function returned is called and prints it. */
export function holdOutput(terminal: Terminal): () => void {
  const backlog = new Backlog();
  const restore = interceptOutput(terminal, (bytes) => void backlog.add(bytes));
  return () => {
    restore();
    backlog.writeTo(terminal);
  };
}
