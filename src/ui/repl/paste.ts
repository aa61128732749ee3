import type { REPLServer } from 'node:repl';
import { setLine } from '../../compat/repl-server.js';
import type { Hints } from './hints.js';
import type { InputQueue } from './input-queue.js';
import { inputsOfTranscript, splitInputs } from './split.js';

const START = '\x1b[200~';
const END = '\x1b[201~';
const CTRL_C = '\x03';
/** Nobody types this much between two reads, so it is a paste even without marks. */
const SMALLEST_BURST = 1000;
/** The silence, in milliseconds, that ends a paste without marks. */
const BURST_GAP = 100;

export interface PasteParts {
  server: REPLServer;
  queue: InputQueue;
  hints: Hints | undefined;
  needsMore(input: string): Promise<boolean>;
}

/** Gathers the keys of a paste, and puts it on the line in one piece. */
export class Pastes {
  readonly #parts: PasteParts;
  #gathered: string[] | undefined;
  #burstTimer: NodeJS.Timeout | undefined;

  constructor(parts: PasteParts) {
    this.#parts = parts;
  }

  /** Sees each chunk of input before its keys. */
  readonly watch = (chunk: Buffer | string): void => {
    const isBurst = !this.#gathered && chunk.length >= SMALLEST_BURST && !chunk.includes('\x1b');
    if (!isBurst && !this.#burstTimer) return;
    this.#gathered ??= [];
    clearTimeout(this.#burstTimer);
    // Input that arrived while this process was kept waiting is read before an immediate runs.
    const timer = setTimeout(() => setImmediate(() => this.#burstTimer === timer && this.#end()), BURST_GAP);
    this.#burstTimer = timer;
  };

  /** Returns whether the key was part of a paste. */
  take(sequence: string): boolean {
    if (sequence === START) this.#gathered ??= [];
    else if (!this.#gathered) return false;
    else if (sequence === END) this.#end();
    else if (sequence !== CTRL_C) this.#gathered.push(sequence);
    else {
      // The way out of a paste whose end never comes.
      this.#gathered = undefined;
      return false;
    }
    return true;
  }

  #end(): void {
    const pasted = this.#gathered?.join('');
    this.#gathered = this.#burstTimer = undefined;
    if (pasted) this.#parts.queue.push(() => void this.#insert(pasted), START + pasted + END);
  }

  async #insert(pasted: string): Promise<void> {
    const { server, queue, hints } = this.#parts;
    const text = pasted.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]/gu, '');
    hints?.hide();
    if (server.editorMode || !text.includes('\n')) return server.write(text);
    const [before, after] = [server.line.slice(0, server.cursor), server.line.slice(server.cursor)];
    if (after !== '') return this.#show(before + text + after, (before + text).length);

    const release = queue.hold();
    const dotCommands = Object.keys(server.commands).filter((name) => /^\w+$/.test(name));
    const commandStart = new RegExp(`^\\s*(:\\w|\\.(${dotCommands.join('|')})(\\s|$))`);
    const needsMore = async (input: string): Promise<boolean> => !/^\s*\./.test(input) && this.#parts.needsMore(input);
    const whole = (before + text).replace(/\n$/, '');
    const inputs = (await inputsOfTranscript(whole, needsMore)) ?? (await splitInputs(whole, needsMore, commandStart));
    queue.putFirst(
      inputs.map((input, index) => () => {
        this.#show(input, input.length);
        if (index < inputs.length - 1 || text.endsWith('\n')) server.write('', { name: 'return' });
      }),
    );
    release();
  }

  #show(line: string, cursor: number): void {
    setLine(this.#parts.server, line, cursor);
    this.#parts.server.prompt(true);
  }
}
