import { pausePasteMarks } from './modes.js';
import { borrowInput, detachListeners, setRawMode } from './takeover-input.js';
import { decodeKeys, type Key } from './takeover-keys.js';
import { holdOutput } from './takeover-output.js';
import { beforeEnding, divertSignal, hasJobControl, stopJob } from './takeover-signals.js';
import type { Input, Terminal } from './terminal.js';

// The alternate screen, with no cursor, and with no wrapping in case the terminal measures a character differently.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
const BEGIN_FRAME = '\x1b[?2026h';
const END_FRAME = '\x1b[H\x1b[?2026l';

/** The whole window and the keyboard, for as long as `takeOver` lends them. */
export class FullScreen {
  readonly terminal: Terminal;
  /** False once a signal or the end of the input has taken the terminal back. */
  isOpen = true;
  readonly #input: Input;
  readonly #write: (text: string) => void;
  readonly #keys: Key[] = [];
  /** What `close` undoes, last first. */
  readonly #undo: (() => void)[] = [];
  /** Undefined while the main screen shows. */
  #shown: string[] | undefined;
  #isStale = false;
  #stopWaiting: (() => void) | undefined;

  constructor(terminal: Terminal, input: Input) {
    const { output } = terminal;
    this.terminal = terminal;
    this.#input = input;
    this.#write = output.write.bind(output);
    const giveInputBack = borrowInput(input);
    // Nothing else may be holding the process open, if the program has unreferenced its input.
    const keepAlive = setInterval(() => {}, 2 ** 30);
    this.#undo.push(
      () => clearInterval(keepAlive),
      () => giveInputBack(this.#keys.map(({ sequence }) => sequence).join('')),
      detachListeners(output, ['resize']),
      pausePasteMarks(terminal),
      holdOutput(terminal),
      beforeEnding(() => this.close()),
    );
    const decode = decodeKeys((key) => {
      this.#keys.push(key);
      this.#stopWaiting?.();
    });
    this.#listen(input, 'data', decode);
    for (const event of ['end', 'close', 'error']) this.#listen(input, event, () => this.close());
    this.#listen(output, 'resize', () => this.#repaint());
    this.#enter();
  }

  /** True when keys have been typed and not yet taken. */
  get hasKeys(): boolean {
    return this.#keys.length > 0;
  }

  /** Resolves to undefined when there is no key but the window must be drawn again, or has closed. */
  async nextKey(): Promise<Key | undefined> {
    if (this.isOpen && this.#keys.length === 0 && !this.#isStale) {
      await new Promise<void>((resolve) => {
        this.#stopWaiting = resolve;
      });
    }
    this.#isStale = false;
    const key = this.isOpen ? this.#keys.shift() : undefined;
    if (key?.name === 'ctrl-l') this.#repaint();
    else if (key?.name === 'ctrl-z' && hasJobControl(this.#input)) await this.stepAside(stopJob);
    else return key;
    return undefined;
  }

  /** Ends the wait for a key, because there is something new to draw. */
  wake(): void {
    this.#isStale = true;
    this.#stopWaiting?.();
  }

  /** Writes the painted lines that differ from those on the screen. */
  draw(lines: string[]): void {
    const shown = this.#shown;
    if (!shown) return;
    this.#shown = Array.from({ length: this.terminal.rows }, (_, y) => lines[y] ?? '');
    const changes = this.#shown.map((line, y) => (line === shown[y] ? '' : `\x1b[${y + 1}H\x1b[2K${line}`)).join('');
    if (changes) this.#write(BEGIN_FRAME + changes + END_FRAME);
  }

  /** Asks the terminal to put text on the clipboard, which not every terminal allows. */
  copy(text: string): void {
    this.#write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
  }

  /** Shows the main screen while `task`, such as an editor, has the terminal. */
  async stepAside(task: () => Promise<void> | void): Promise<void> {
    this.#leave();
    setRawMode(this.#input, false);
    try {
      await task();
    } finally {
      if (this.isOpen) this.#enter();
    }
  }

  /** Runs `task` with Ctrl-C raising SIGINT, as that alone stops a loop. It aborts the signal too. */
  async interruptibly(task: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    // A remote terminal has no modes, and sends Ctrl-C as a key.
    const onData = (): void => {
      if (this.#keys.at(-1)?.name !== 'ctrl-c') return;
      this.#keys.pop();
      abort();
    };
    const stopDiverting = divertSignal('SIGINT', abort);
    this.#input.on('data', onData);
    setRawMode(this.#input, false);
    try {
      await task(controller.signal);
    } finally {
      if (this.isOpen) setRawMode(this.#input, true);
      this.#input.removeListener('data', onData);
      stopDiverting();
      // The terminal echoed whatever was typed meanwhile.
      this.#repaint();
    }
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.#leave();
    for (const undo of this.#undo.reverse()) undo();
    this.wake();
  }

  #listen(emitter: NodeJS.EventEmitter, event: string, listener: (chunk: Buffer) => void): void {
    emitter.prependListener(event, listener);
    this.#undo.push(() => emitter.removeListener(event, listener));
  }

  readonly #onStop = (): void => {
    this.#keys.unshift({ name: 'ctrl-z', sequence: '' });
    this.wake();
  };

  #enter(): void {
    setRawMode(this.#input, true);
    this.#input.resume();
    this.#write(ENTER);
    if (hasJobControl(this.#input)) process.on('SIGTSTP', this.#onStop);
    this.#shown = [];
    this.wake();
  }

  #leave(): void {
    if (this.#shown) this.#write(LEAVE);
    process.removeListener('SIGTSTP', this.#onStop);
    this.#shown = undefined;
  }

  #repaint(): void {
    this.#shown &&= [];
    this.wake();
  }
}

const turns = new WeakMap<Input, Promise<unknown>>();

/**
 * Lends `use` the window and the keyboard of an interactive terminal, taking them from any prompt that has them.
 * However it ends, they go back as they were, followed by what was printed and typed ahead meanwhile. Callers that
 * overlap take turns.
 */
export function takeOver(terminal: Terminal, use: (screen: FullScreen) => Promise<void>): Promise<void> {
  const { input } = terminal;
  if (!input) throw new Error('there is no keyboard to take over');
  const take = async (): Promise<void> => {
    const screen = new FullScreen(terminal, input);
    try {
      await use(screen);
    } finally {
      screen.close();
    }
  };
  const turn = (turns.get(input) ?? Promise.resolve()).then(take);
  turns.set(
    input,
    turn.catch(() => {}),
  );
  return turn;
}
