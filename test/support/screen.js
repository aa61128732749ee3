import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { onTestFinished } from 'vitest';
import { environmentFor, executable, makeHome } from './home.js';

export const KEYS = {
  enter: '\r',
  tab: '\t',
  escape: '\x1b',
  backspace: '\x7f',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  ctrl: (letter) => String.fromCharCode(letter.charCodeAt(0) & 0x1f),
};

/** A program in a real pseudo-terminal, and the screen that a person would see. */
export class Screen {
  raw = '';
  #watchers = new Set();

  constructor(
    args,
    { command = process.execPath, columns = 100, rows = 30, files, home = makeHome(files), cwd = home, env } = {},
  ) {
    this.home = home;
    this.terminal = new xterm.Terminal({ cols: columns, rows, scrollback: 10_000, allowProposedApi: true });
    const environment = environmentFor(home, { TERM: 'xterm-256color', LANG: 'C.UTF-8', ...env });
    this.child = spawn(command, args, { name: environment.TERM, cols: columns, rows, cwd, env: environment });
    this.child.onData((data) => {
      this.raw += data;
      this.terminal.write(data, () => {
        for (const check of this.#watchers) check();
      });
    });
    /** Resolves to `{ exitCode, signal }` once all output is on the screen. */
    this.exited = new Promise((resolve) => this.child.onExit((end) => this.terminal.write('', () => resolve(end))));
    onTestFinished(async () => {
      this.child.kill('SIGKILL');
      await this.exited;
    });
  }

  #linesFrom(start) {
    const buffer = this.terminal.buffer.active;
    const lines = Array.from({ length: buffer.length - start }, (_, y) => buffer.getLine(start + y));
    return lines
      .map((line) => line.translateToString(true).trimEnd())
      .join('\n')
      .trimEnd();
  }

  /** What is in the window. */
  get text() {
    return this.#linesFrom(this.terminal.buffer.active.baseY);
  }

  /** The scrollback and the window. */
  get everything() {
    return this.#linesFrom(0);
  }

  get isAlternate() {
    return this.terminal.buffer.active.type === 'alternate';
  }

  type(keys) {
    this.child.write(keys);
  }

  resize(columns, rows) {
    this.terminal.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  /** Waits until the window holds a text, matches a pattern or passes a test, and resolves to what it shows. */
  waitFor(wanted) {
    const holds = (text) => {
      if (typeof wanted === 'function') return wanted(text);
      return typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text);
    };
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`The screen never showed ${wanted}:\n${this.text}`)), 30_000);
      const check = () => {
        if (!holds(this.text)) return;
        clearTimeout(timer);
        this.#watchers.delete(check);
        resolve(this.text);
      };
      this.#watchers.add(check);
      check();
    });
  }

  /** Types a line, and waits for `wanted` or else for the next empty prompt. */
  enter(line, wanted) {
    const before = this.everything;
    this.type(`${line}\r`);
    return this.waitFor(wanted ?? ((text) => /(^|\n)>$/.test(text) && this.everything !== before));
  }
}

/** Starts the built objscope in a pseudo-terminal and waits for its prompt. */
export async function openPrompt({ args = [], nodeArgs = [], ...options } = {}) {
  const screen = new Screen([...nodeArgs, executable, ...args], options);
  await screen.waitFor(/^>$/m);
  return screen;
}
