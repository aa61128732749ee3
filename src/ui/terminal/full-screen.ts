import { EventEmitter } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink';
import type { ReactElement } from 'react';
import { widthOfText } from '../../text/width.js';
import { holdOutput } from './held-output.js';
import { borrowInput, detachListeners, setRawMode } from './input.js';
import { InkInput, TypeAhead } from './keys.js';
import { pausePasteMarks } from './modes.js';
import { beforeEnding, divertSignal, hasJobControl, stopJob } from './signals.js';
import type { Input, Terminal } from './terminal.js';

// The alternate screen, with no cursor, and with no wrapping in case the terminal measures a character differently.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[H\x1b[?2026l';
const ERASE_REST = '\x1b[K';

/**
 * What is written straight to the descriptor, by a logger or a child process, can be neither held back nor noticed. So
 * the picture is drawn again this often. It overwrites and does not erase, which spares a mouse selection.
 */
const REPAIR_MS = 500;

const CTRL_C = '\x03';
const CTRL_L = '\x0c';
const CTRL_Z = '\x1a';

/** The whole window and the keyboard, lent to an ink application. */
export class FullScreen {
  readonly terminal: Terminal;
  readonly #input: Input;
  readonly #write: (text: string) => void;
  readonly #typed = new TypeAhead(() => this.#deliver());
  readonly #inkInput = new InkInput();
  /** What `close` undoes, last first. */
  readonly #undo: (() => void)[] = [];
  #isOpen = true;
  /** False while the main screen shows. */
  #isShowing = false;
  #picture = '';
  #isWoken = false;
  /** Present while the application waits for a key. */
  #onWake: (() => void) | undefined;

  constructor(terminal: Terminal, input: Input) {
    const { output } = terminal;
    this.terminal = terminal;
    this.#input = input;
    this.#write = output.write.bind(output);
    const giveInputBack = borrowInput(input);
    // It also holds the process open, if the program has unreferenced its input.
    const repair = setInterval(() => this.#onWake && !output.writableLength && this.draw(), REPAIR_MS);
    this.#undo.push(
      () => clearInterval(repair),
      () => giveInputBack(this.#typed.text),
      detachListeners(output, ['resize']),
      pausePasteMarks(terminal),
      holdOutput(terminal),
      beforeEnding(() => this.close()),
    );
    this.#listen(input, 'data', (chunk) => this.#typed.add(chunk));
    for (const event of ['end', 'close', 'error']) this.#listen(input, event, () => this.close());
    this.#listen(output, 'resize', () => this.wake());
    this.#enter();
  }

  /** Mounts the application, and resolves when it exits, or a signal or the end of the input takes the terminal back. */
  async mount(application: ReactElement): Promise<void> {
    if (!this.#isOpen) return;
    const stdout = Object.defineProperties(new EventEmitter(), {
      columns: { get: () => this.terminal.columns },
      write: { value: (picture: string) => this.draw(picture) },
    }) as NodeJS.WriteStream;
    // In debug mode ink hands over each picture whole and at once. Otherwise it draws nothing when CI is set, and
    // erases the scrollback with every picture that fills the window.
    const { rerender, unmount, waitUntilExit } = render(null, {
      stdin: this.#inkInput as unknown as NodeJS.ReadStream,
      stdout,
      stderr: stdout,
      debug: true,
      exitOnCtrlC: false,
      patchConsole: false,
      isScreenReaderEnabled: false,
    });
    const exited = waitUntilExit();
    this.#undo.push(unmount);
    rerender(application);
    await exited;
  }

  /** True when keys have been typed and not yet taken. */
  get hasKeys(): boolean {
    return this.#typed.hasKey;
  }

  /**
   * Lets one key through to `useInput`, or calls `onWake` instead if a resize or `wake` comes first. An application
   * asks when it has finished with the last key, so that keys typed ahead act in order.
   */
  requestKey(onWake: () => void): void {
    this.#onWake = onWake;
    this.#deliver();
  }

  /** Ends the wait for a key, because there is something new to show. */
  wake(): void {
    this.#isWoken = true;
    this.#deliver();
  }

  draw(picture = this.#picture): void {
    this.#picture = picture;
    if (!this.#isShowing) return;
    const lines = picture.split('\n').map((line, y) => {
      // After a full line the cursor stays on its last character, which would be erased.
      const isFull = widthOfText(stripVTControlCharacters(line)) >= this.terminal.columns;
      return `\x1b[${y + 1}H${line}${isFull ? '' : ERASE_REST}`;
    });
    this.#write(BEGIN_UPDATE + lines.join('') + END_UPDATE);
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
      if (this.#isOpen) this.#enter();
      this.wake();
    }
  }

  /** Takes a Ctrl-C out of the keys that are waiting, with those typed before it. False when there is none. */
  takeInterrupt(): boolean {
    const end = this.#typed.text.indexOf(CTRL_C) + 1;
    this.#typed.text = this.#typed.text.slice(end);
    return end > 0;
  }

  /** Runs `task` with Ctrl-C raising SIGINT, as that alone stops a loop. It calls `stop` too. */
  async interruptibly(task: () => Promise<void>, stop: () => void): Promise<void> {
    // A remote terminal has no modes, and sends Ctrl-C as a key.
    const onData = (): void => void (this.takeInterrupt() && stop());
    const stopDiverting = divertSignal('SIGINT', stop);
    this.#input.on('data', onData);
    setRawMode(this.#input, false);
    try {
      await task();
    } finally {
      if (this.#isOpen) setRawMode(this.#input, true);
      this.#input.removeListener('data', onData);
      stopDiverting();
    }
  }

  close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#leave();
    for (const undo of this.#undo.reverse()) undo();
  }

  #deliver(): void {
    while (this.#onWake && this.#isShowing && (this.#isWoken || this.hasKeys)) {
      const onWake = this.#onWake;
      const sequence = this.#isWoken ? undefined : this.#typed.take();
      this.#isWoken = false;
      if (sequence === CTRL_L) this.draw();
      else if (sequence === CTRL_Z && hasJobControl(this.#input)) this.#suspend();
      else {
        this.#onWake = undefined;
        if (sequence === undefined || !this.#inkInput.send(sequence)) onWake();
      }
    }
  }

  readonly #suspend = (): void => void this.stepAside(stopJob);

  #listen(emitter: NodeJS.EventEmitter, event: string, listener: (chunk: Buffer) => void): void {
    emitter.prependListener(event, listener);
    this.#undo.push(() => emitter.removeListener(event, listener));
  }

  #enter(): void {
    setRawMode(this.#input, true);
    this.#input.resume();
    this.#write(ENTER);
    if (hasJobControl(this.#input)) process.on('SIGTSTP', this.#suspend);
    this.#isShowing = true;
  }

  #leave(): void {
    if (this.#isShowing) this.#write(LEAVE);
    process.removeListener('SIGTSTP', this.#suspend);
    this.#isShowing = false;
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
