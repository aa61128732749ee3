import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { spawn } from '@lydell/node-pty';
import { root } from '../../scripts/root.mjs';

export const executable = join(root, 'bin', 'objscope.js');
export const PROMPT = /\n *> $/;

// One home for the whole run, as a person has.
const home = mkdtempSync(join(tmpdir(), 'objscope-bench-'));
process.on('exit', () => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));

export const processOptions = {
  cwd: home,
  env: { PATH: process.env.PATH, HOME: home, USERPROFILE: home, TERM: 'xterm-256color', LANG: 'C.UTF-8' },
};

/** Node in a pseudo-terminal. No terminal is emulated, so that only the program's own time is measured. */
class TimedTerminal {
  #output = '';
  #since = performance.now();
  #onData;

  constructor(args, { columns = 100, rows = 30 } = {}) {
    this.child = spawn(process.execPath, args, { ...processOptions, name: 'xterm-256color', cols: columns, rows });
    this.child.onData((data) => {
      this.#output += data;
      this.#onData?.(performance.now());
    });
    /** Resolves to the milliseconds from the last keys, or from the start, to the exit. */
    this.exited = new Promise((resolve) => this.child.onExit(() => resolve(performance.now() - this.#since)));
  }

  /** What was written since the last keys, without control codes. */
  get text() {
    return stripVTControlCharacters(this.#output).replaceAll('\r', '');
  }

  /** Resolves to the milliseconds from the last keys, or from the start, until the output matches. */
  until(pattern) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Waited in vain for ${pattern} in:\n${this.text}`)), 60_000);
      this.#onData = (now) => {
        if (!pattern.test(this.text)) return;
        clearTimeout(timer);
        resolve(now - this.#since);
      };
    });
  }

  /** Sends keys, and resolves to the milliseconds until the output matches. */
  type(keys, pattern) {
    this.#output = '';
    this.#since = performance.now();
    this.child.write(keys);
    return this.until(pattern);
  }

  /** Has the REPL evaluate an expression, and resolves to the number that it gives. */
  async numberFrom(expression) {
    await this.type(`'=' + (${expression}) + '='\r`, /'=[\d.e+-]+='\n[\s\S]*> $/);
    return Number(/'=([\d.e+-]+)='/.exec(this.text)[1]);
  }
}

/** Starts Node with these arguments, hands its terminal to `use`, and ends it afterwards. */
export async function withTerminal(args, use, size) {
  const terminal = new TimedTerminal(args, size);
  try {
    return await use(terminal);
  } finally {
    // Node drops a signal whose listener goes before the event loop turns, as happens when an input starts to run.
    const again = setInterval(() => terminal.child.kill(), 1000);
    terminal.child.kill();
    await terminal.exited;
    clearInterval(again);
  }
}

/** The same for a REPL, once its prompt has appeared. */
export function atPrompt(args, use) {
  return withTerminal(args, async (terminal) => {
    await terminal.until(PROMPT);
    return use(terminal);
  });
}

// The bytecode cache is written when a session ends by itself, which the timed ones do not.
await atPrompt([executable], async (terminal) => {
  await terminal.type("new URL('https://example.test')\r", PROMPT);
  await terminal.type('Math.abs?\r', PROMPT);
  terminal.child.write('\x04');
  await terminal.exited;
});
