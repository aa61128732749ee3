import { Recoverable } from 'node:repl';
import type { History } from '../settings/history.js';
import { span } from '../text/row.js';
import type { Prompt, Task } from './prompt.js';
import type { Finish } from './server-hooks.js';
import { earlierLines, setHistory, setSavedLines } from './server-internals.js';
import { continuesAhead } from './typed-ahead.js';

/** Decides whether what was entered runs or goes on on the next line, and keeps it for the history and for `.save`. */
export class Inputs {
  readonly #prompt: Prompt;
  readonly #history: History | undefined;
  /** The server's own list also holds failures and commands, and from Node 24.1 it repeats continued lines. */
  #saved: string[] = [];

  constructor(prompt: Prompt, history: History | undefined) {
    this.#prompt = prompt;
    this.#history = history;
    if (history) setHistory(prompt.server, history.entries);
    prompt.server.on('reset', () => {
      this.#saved = [];
    });
  }

  submit(input: string, finish: Finish): void {
    const { server, queue, keyboard } = this.#prompt;
    const isFinal = keyboard?.endsEditor === true;
    // From Node 24.1, the server does not see a dot command on a continued line.
    const wayOut = server.terminal ? /\n\s*\.(break|clear|exit)\s*$/.exec(input)?.[1] : undefined;
    const task: Task = async (session, signal) => {
      if (wayOut === 'exit') this.#prompt.close();
      if (wayOut) return 'done';
      const isContinued = continuesAhead(input, queue, server);
      if (!isFinal && (isContinued || session.needsMore(input))) return 'unfinished';
      this.#remember(input);
      const result = await (isFinal ? session.runAll(input, signal) : session.run(input, signal));
      if (result === 'done' && session.isWorthSaving(input)) this.save(input);
      return result;
    };
    void this.#prompt.perform(task, (result) =>
      finish(result === 'unfinished' ? new Recoverable(new SyntaxError('Unexpected end of input')) : null),
    );
  }

  beforeDotCommand(line: string): void {
    this.#remember(line);
    setSavedLines(this.#prompt.server, this.#saved);
  }

  refuseKeyword(keyword: string): void {
    const message = `Invalid REPL keyword .${keyword}. Node's commands are in .help, and objscope's in :help.`;
    void this.#prompt.perform(async ({ terminal }) => {
      terminal.writeError([[span(message, 'error')]]);
      return 'failed';
    });
  }

  /** Adds to what `.save` writes. */
  save(code: string): void {
    this.#saved.push(code);
  }

  /** An unfinished input is run as it is, so that it fails aloud. */
  end(): void {
    const unfinished = earlierLines(this.#prompt.server);
    const task: Task = (session, signal) => session.run(unfinished, signal);
    const close = (): void => this.#prompt.close();
    if (unfinished === '') close();
    else void this.#prompt.perform(task, close);
  }

  #remember(input: string): void {
    this.#history?.add(input.trimEnd());
    if (this.#history) setHistory(this.#prompt.server, this.#history.entries);
  }
}
