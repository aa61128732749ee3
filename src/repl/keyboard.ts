import type { Key } from 'node:readline';
import { enterKeyMode, leaveKeyMode } from '../terminal/modes.js';
import { hasJobControl, stopJob } from '../terminal/takeover-signals.js';
import type { Prompt } from './prompt.js';
import { interceptKeys } from './server-internals.js';

const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

/** Stands between a terminal's keys and the server: it gathers pastes, and keeps what is typed while code runs. */
export class Keyboard {
  /** True while the Ctrl-D that ends `.editor` is handled. */
  endsEditor = false;
  readonly #prompt: Prompt;
  #paste: string[] | undefined;

  constructor(prompt: Prompt, _options: { hasHints: boolean }) {
    const { server, terminal } = prompt;
    this.#prompt = prompt;
    interceptKeys(server, (text, key, passOn) => this.#receive(text, key, passOn));
    terminal.input?.on('removeListener', this.#handOver);
    server.on('SIGTSTP', () => this.#suspend());
    enterKeyMode(terminal);
  }

  hideHints(): void {}

  close(): void {
    this.#prompt.terminal.input?.removeListener('removeListener', this.#handOver);
  }

  /** When the explorer or a breakpoint takes the input, the keys typed ahead were meant for it. */
  readonly #handOver = (event: string): void => {
    const { queue, terminal } = this.#prompt;
    if (event !== 'data' || !terminal.input?.readable || terminal.input.listenerCount('data') > 0) return;
    const typed = queue.takeAll();
    if (typed) terminal.input.unshift(typed);
  };

  #receive(text: string | undefined, key: Key, passOn: () => void): void {
    const { queue } = this.#prompt;
    const sequence = key.sequence ?? text ?? '';
    if (queue.isHandling) passOn();
    else if (sequence === PASTE_START) this.#paste = [];
    else if (this.#paste) this.#gather(this.#paste, sequence);
    else if (key.ctrl && key.name === 'c' && this.#prompt.interrupt()) queue.takeAll();
    else queue.push(() => this.#press(key, passOn), sequence);
  }

  #gather(paste: string[], sequence: string): void {
    // Ctrl-C is the way out of a paste whose end never comes.
    if (sequence !== PASTE_END && sequence !== '\x03') return void paste.push(sequence);
    this.#paste = undefined;
    const text = paste.join('');
    this.#prompt.queue.push(() => this.#prompt.server.write(text), PASTE_START + text + PASTE_END);
  }

  #press(key: Key, passOn: () => void): void {
    this.endsEditor = this.#prompt.server.editorMode && key.ctrl === true && key.name === 'd';
    passOn();
    this.endsEditor = false;
  }

  #suspend(): void {
    const { server, terminal } = this.#prompt;
    if (!hasJobControl(terminal.input)) return;
    leaveKeyMode(terminal);
    stopJob();
    server.prompt(true);
  }
}
