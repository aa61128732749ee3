import type { Key } from 'node:readline';
import { enterKeyMode, leaveKeyMode } from '../terminal/modes.js';
import { BORROWED } from '../terminal/takeover-input.js';
import { hasJobControl, stopJob } from '../terminal/takeover-signals.js';
import { Pastes } from './paste.js';
import type { Prompt } from './prompt.js';
import { interceptKeys } from './server-internals.js';

function isControl(key: Key, letters: string): boolean {
  return key.ctrl === true && key.name?.length === 1 && letters.includes(key.name);
}

/** Follows node:repl in and out of its reverse search, which it does not announce. */
function isSearchingAfter(wasSearching: boolean, text: string | undefined, key: Key): boolean {
  if (isControl(key, 'rs')) return true;
  const edits = key.name === 'backspace' || isControl(key, 'hw') || (!key.meta && /^[\P{Cc}\t]+$/u.test(text ?? ''));
  return wasSearching && edits;
}

/** Stands between a terminal's keys and the server, and keeps what is typed while code runs. */
export class Keyboard {
  /** True while the Ctrl-D that ends `.editor` is handled. */
  endsEditor = false;
  readonly #prompt: Prompt;
  readonly #pastes: Pastes;
  #isSearching = false;

  constructor(prompt: Prompt) {
    const { server, terminal } = prompt;
    this.#prompt = prompt;
    this.#pastes = new Pastes(prompt);
    interceptKeys(server, (text, key, passOn) => this.#receive(text, key, passOn));
    if (terminal.isInteractive) server.input.prependListener('data', this.#pastes.watch);
    terminal.input?.on(BORROWED, this.#handOver);
    server.on('SIGTSTP', () => this.#suspend());
    enterKeyMode(terminal);
  }

  close(): void {
    const { server, terminal } = this.#prompt;
    terminal.input?.removeListener(BORROWED, this.#handOver);
    server.input.removeListener('data', this.#pastes.watch);
  }

  /** When the explorer or a breakpoint takes the input, the keys typed ahead were meant for it. */
  readonly #handOver = (): void => {
    const { queue, terminal } = this.#prompt;
    if (!terminal.input?.readable) return;
    this.#prompt.hints?.hide();
    const typed = queue.takeAll();
    if (typed) terminal.input.unshift(typed);
  };

  #receive(text: string | undefined, key: Key, passOn: () => void): void {
    const { queue } = this.#prompt;
    const sequence = key.sequence ?? text ?? '';
    if (queue.isHandling) passOn();
    else if (this.#pastes.take(sequence)) return;
    else if (isControl(key, 'c') && this.#prompt.interrupt()) queue.takeAll();
    else queue.push(() => this.#press(text, key, passOn), sequence);
  }

  #press(text: string | undefined, key: Key, passOn: () => void): void {
    const { server } = this.#prompt;
    this.#prompt.hints?.beforeKey(key);
    if (isControl(key, 'd') && server.line === '' && !server.editorMode && this.#prompt.line.hasLabel) {
      server.output.write('\n');
      server.clearBufferedCommand();
      void this.#prompt.perform((session, signal) => session.run(':continue', signal));
      return;
    }
    this.endsEditor = server.editorMode && isControl(key, 'd');
    passOn();
    this.endsEditor = false;
    this.#isSearching = isSearchingAfter(this.#isSearching, text, key);
    if (!this.#isSearching && key.name !== 'escape') this.#prompt.hints?.showSoon();
  }

  #suspend(): void {
    const { server, terminal } = this.#prompt;
    if (!hasJobControl(terminal.input)) return;
    leaveKeyMode(terminal);
    stopJob();
    server.prompt(true);
  }
}
