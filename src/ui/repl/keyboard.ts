import type { Key } from 'node:readline';
import type { REPLServer } from 'node:repl';
import { interceptKeys } from '../../compat/repl-server.js';
import { isRunningCode } from '../terminal/ctrl-c.js';
import { BORROWED, isBorrowed } from '../terminal/input.js';
import { enterKeyMode, leaveKeyMode } from '../terminal/modes.js';
import { hasJobControl, stopJob } from '../terminal/signals.js';
import type { Terminal } from '../terminal/terminal.js';
import { type PasteParts, Pastes } from './paste.js';

function isControl(key: Key, letters: string): boolean {
  return key.ctrl === true && key.name?.length === 1 && letters.includes(key.name);
}

/** Follows node:repl in and out of its reverse search, which it does not announce. */
function isSearchingAfter(wasSearching: boolean, text: string | undefined, key: Key): boolean {
  if (isControl(key, 'rs')) return true;
  const edits = key.name === 'backspace' || isControl(key, 'hw') || (!key.meta && /^[\P{Cc}\t]+$/u.test(text ?? ''));
  return wasSearching && edits;
}

/** Where ↑ or ↓ leads inside an input of several lines. Undefined at its edge, where the history takes over. */
function cursorAfterArrow({ line, cursor }: REPLServer, { name, ctrl, meta, shift }: Key): number | undefined {
  if ((name !== 'up' && name !== 'down') || ctrl || meta || shift) return undefined;
  const lines = line.split('\n');
  const before = line.slice(0, cursor).split('\n');
  const row = before.length - 1 + (name === 'up' ? -1 : 1);
  const target = lines[row];
  if (target === undefined) return undefined;
  const start = lines.slice(0, row).reduce((sum, { length }) => sum + length + 1, 0);
  return start + Math.min(target.length, before.at(-1)?.length ?? 0);
}

interface KeyboardParts extends PasteParts {
  terminal: Terminal;
  /** Stops the input that is running, and tells whether there was one. */
  interrupt(): boolean;
  /** Called when the explorer or a breakpoint takes the terminal. */
  beforeLending(): void;
  isInFrame(): boolean;
  leaveFrames(): void;
}

/** Stands between a terminal's keys and the server, and keeps what is typed while code runs. */
export class Keyboard {
  /** True while the Ctrl-D that ends `.editor` is handled. */
  endsEditor = false;
  readonly #parts: KeyboardParts;
  readonly #pastes: Pastes;
  #isSearching = false;
  #pressLast: (() => void) | undefined;
  /** How many listeners the input had at the last key that was the prompt's. */
  #readers: number;

  constructor(parts: KeyboardParts) {
    const { server, terminal } = parts;
    this.#parts = parts;
    this.#pastes = new Pastes(parts);
    interceptKeys(server, (text, key, passOn) => this.#receive(text, key, passOn));
    if (terminal.isInteractive) server.input.prependListener('data', this.#pastes.watch);
    terminal.input?.on(BORROWED, this.#handOver);
    server.input.on('removeListener', this.#takeBack);
    server.on('SIGTSTP', () => this.#suspend());
    this.#readers = this.#countReaders();
    enterKeyMode(terminal);
  }

  close(): void {
    const { server, terminal } = this.#parts;
    terminal.input?.removeListener(BORROWED, this.#handOver);
    server.input.removeListener('data', this.#pastes.watch).removeListener('removeListener', this.#takeBack);
  }

  /** A function that presses the last key again, if it is still the last and the line is as it was. */
  repeater(): () => void {
    const { server, queue } = this.#parts;
    const [press, { line }] = [this.#pressLast, server];
    return () => queue.push(() => press === this.#pressLast && line === server.line && press?.());
  }

  /** When the explorer or a breakpoint takes the input, the keys typed ahead were meant for it. */
  readonly #handOver = (): void => {
    const { queue, terminal } = this.#parts;
    if (!terminal.input?.readable) return;
    this.#parts.beforeLending();
    const typed = queue.takeAll();
    if (typed) terminal.input.unshift(typed);
  };

  /** A readline interface of the user's pauses the input as it closes, which would leave the prompt deaf. */
  readonly #takeBack = (event: string | symbol): void => {
    const { server, queue, terminal } = this.#parts;
    if (event !== 'keypress' || !server.input.isPaused()) return;
    queue.push(() => {
      if (isBorrowed(terminal.input)) return;
      enterKeyMode(terminal);
      server.input.resume();
    });
  };

  #countReaders(): number {
    const { input } = this.#parts.server;
    return input.listenerCount('data') + input.listenerCount('keypress');
  }

  /** What answers a question of the running code must not be run afterwards, or stored in the history. */
  #isForCode(key: Key): boolean {
    return isRunningCode(this.#parts.terminal) && !isControl(key, 'cz') && this.#countReaders() > this.#readers;
  }

  #receive(text: string | undefined, key: Key, passOn: () => void): void {
    const { queue } = this.#parts;
    const sequence = key.sequence ?? text ?? '';
    if (queue.isHandling) passOn();
    else if (this.#isForCode(key) || this.#pastes.take(sequence)) return;
    else if (isControl(key, 'c') && this.#parts.interrupt()) queue.takeAll();
    else if (isControl(key, 'z') && isRunningCode(this.#parts.terminal)) this.#suspend();
    else queue.push(() => this.#press(text, key, passOn), sequence);
  }

  #press(text: string | undefined, key: Key, passOn: () => void): void {
    const { server } = this.#parts;
    this.#pressLast = () => this.#press(text, key, passOn);
    this.#readers = this.#countReaders();
    this.#parts.hints?.beforeKey(key);
    if (isControl(key, 'd') && server.line === '' && !server.editorMode && this.#parts.isInFrame()) {
      server.output.write('\n');
      server.clearBufferedCommand();
      this.#parts.leaveFrames();
      return;
    }
    this.endsEditor = server.editorMode && isControl(key, 'd');
    const cursor = this.#isSearching ? undefined : cursorAfterArrow(server, key);
    if (cursor === undefined) passOn();
    else Object.assign(server, { cursor }).prompt(true);
    this.endsEditor = false;
    this.#isSearching = isSearchingAfter(this.#isSearching, text, key);
    if (!this.#isSearching && key.name !== 'escape') this.#parts.hints?.showSoon();
  }

  #suspend(): void {
    const { server, terminal } = this.#parts;
    if (!hasJobControl(terminal.input)) return;
    leaveKeyMode(terminal);
    stopJob();
    if (isRunningCode(terminal)) enterKeyMode(terminal);
    else server.prompt(true);
  }
}
