import { LiveSource, valueTarget } from '../../src/browse/source.js';
import { createScope } from '../../src/evaluate/index.js';
import { runExplorer } from '../../src/explorer/index.js';
import { decodeKeys } from '../../src/terminal/takeover-keys.js';
import { Terminal } from '../../src/terminal/terminal.js';

export const ESC = '\x1b[escape';

/** A window that needs no terminal. Its methods resolve once the explorer waits for another key. */
class FakeScreen {
  isOpen = true;
  isDone = false;
  lines = [];
  copied = [];
  #keys = [];
  #decode = decodeKeys((key) => this.#keys.push(key));
  #isStale = false;
  #resume;
  #onIdle;

  constructor(columns, rows) {
    this.terminal = new Terminal({ output: { isTTY: true, columns, rows }, color: false });
    this.terminal.hasUnicode = true;
  }

  get text() {
    return this.lines.map((line) => line.trimEnd()).join('\n');
  }

  /** The selected row or cell, without the cursor. */
  get selected() {
    return /▸(.*?)(│|$)/m.exec(this.text)?.[1].trim();
  }

  get hasKeys() {
    return this.#keys.length > 0;
  }

  async nextKey() {
    if (!this.hasKeys && !this.#isStale) {
      await new Promise((resolve) => {
        this.#resume = resolve;
        this.#onIdle();
      });
    }
    this.#isStale = false;
    return this.#keys.shift();
  }

  wake() {
    this.#isStale = true;
    this.#resume?.();
  }

  draw(lines) {
    this.lines = lines;
  }

  copy(text) {
    this.copied.push(text);
  }

  async stepAside() {}

  interruptibly(task) {
    return task(new AbortController().signal);
  }

  #idle() {
    return Promise.race([this.ended, new Promise((resolve) => (this.#onIdle = resolve))]).then(() => this.text);
  }

  start(source) {
    this.ended = runExplorer(this, source, false).then(() => (this.isDone = true));
    return this.#idle();
  }

  /** Each argument is what a terminal would send, or ESC for that key alone. */
  type(...chunks) {
    for (const chunk of chunks) {
      if (chunk === ESC) this.#keys.push({ name: 'escape', sequence: '\x1b' });
      else this.#decode(chunk);
    }
    this.wake();
    return this.#idle();
  }

  resize(columns, rows) {
    Object.assign(this.terminal.output, { columns, rows });
    return this.type();
  }
}

export async function exploreTarget(
  target,
  { columns = 100, rows = 30, scope = createScope(), Source = LiveSource } = {},
) {
  const screen = new FakeScreen(columns, rows);
  await screen.start(new Source(target, { scope, showsPrivate: true }));
  return screen;
}

/** Opens the explorer on a value that it calls `it`. */
export function exploring(value, options) {
  return exploreTarget(valueTarget('it', 'it', value, true), options);
}
