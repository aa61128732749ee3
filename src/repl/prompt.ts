import type { REPLServer } from 'node:repl';
import type { History } from '../settings/history.js';
import { enterKeyMode, isInKeyMode, leaveKeyMode, startFreshLine } from '../terminal/modes.js';
import type { Terminal } from '../terminal/terminal.js';
import { rowsOf } from '../text/row.js';
import { Hints } from './hints.js';
import { InputQueue } from './input-queue.js';
import { Inputs } from './inputs.js';
import { catchSigint, newController } from './interrupts.js';
import { Keyboard } from './keyboard.js';
import { openPrompts } from './open-prompts.js';
import { PromptLine } from './prompt-line.js';
import { hookServer } from './server-hooks.js';
import type { PromptSession, Result } from './session.js';

export interface PromptOptions {
  server: REPLServer;
  terminal: Terminal;
  /** Called once, when the session is first needed. */
  loadSession(): Promise<PromptSession>;
  history?: History | undefined;
  /** No prompt is ever written. */
  isSilent?: boolean;
  /** Someone else started the server, and it keeps its own previews. */
  isAdopted?: boolean;
  onResult?: ((result: Result) => void) | undefined;
}

export type Task = (session: PromptSession, signal: AbortSignal) => Promise<Result>;

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Joins a REPLServer, which edits lines, to a session, which runs them: one at a time, and in order. */
export class Prompt {
  readonly server: REPLServer;
  readonly terminal: Terminal;
  readonly queue = new InputQueue();
  readonly line = new PromptLine(this);
  readonly inputs: Inputs;
  readonly hints: Hints | undefined;
  readonly keyboard: Keyboard | undefined;
  isClosed = false;
  /** Settles when the latest input has ended. */
  finished: Promise<void> = Promise.resolve();
  readonly #options: PromptOptions;
  readonly #closeServer: () => void;
  #session: Promise<PromptSession> | undefined;
  #running: AbortController | undefined;
  #isAside = false;

  constructor(options: PromptOptions) {
    const { server, terminal, history, isAdopted } = options;
    this.server = server;
    this.terminal = terminal;
    this.#options = options;
    this.#closeServer = server.close.bind(server);
    this.hints = server.terminal && terminal.isInteractive && !isAdopted ? new Hints(this) : undefined;
    this.keyboard = server.terminal ? new Keyboard(this) : undefined;
    this.inputs = new Inputs(this, history);
    hookServer(server, this.queue, {
      onDotCommand: (line) => this.inputs.beforeDotCommand(line),
      onUnknownKeyword: (keyword) => this.inputs.refuseKeyword(keyword),
      onInput: (input, finish) => this.inputs.submit(input, finish),
      onPrompt: (show) => {
        if (!this.isWaitingForInput) return;
        if (server.terminal) enterKeyMode(terminal);
        show();
      },
      onEndOfInput: () => this.inputs.end(),
      onClose: () => this.close(),
    });
    openPrompts.add(this);
  }

  get isWaitingForInput(): boolean {
    return !this.#running && !this.isClosed && !this.#isAside && !this.#options.isSilent;
  }

  session(): Promise<PromptSession> {
    this.#session ??= this.#options
      .loadSession()
      .then((session) => Object.assign(session, { close: () => this.close() }));
    return this.#session;
  }

  /** Stops the input that is running, and tells whether there was one. */
  interrupt(): boolean {
    this.#running?.abort();
    return this.#running !== undefined;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    openPrompts.delete(this);
    this.queue.hold();
    this.keyboard?.close();
    leaveKeyMode(this.terminal);
    this.#closeServer();
  }

  /** Runs a task while input waits, and then calls `after`, which by default shows the prompt. */
  perform(task: Task, after: (result: Result) => void = () => this.server.displayPrompt()): Promise<void> {
    const release = this.queue.hold();
    this.finished = this.#run(task).then((result) => {
      if (this.isClosed) leaveKeyMode(this.terminal);
      else after(result);
      release();
    });
    return this.finished;
  }

  /** Prints an error that no input is waiting for, above the line being typed. */
  async reportLate(error: unknown): Promise<void> {
    const session = await this.session();
    const redraw = this.line.clear();
    await session.report(error);
    redraw();
  }

  /** Lends the terminal to another prompt, until the function returned is called. */
  async stepAside(): Promise<() => void> {
    const release = this.queue.hold();
    await nextTurn();
    // Code that still runs may be waiting for that prompt. A panel or a command is not.
    if (isInKeyMode(this.terminal)) await this.finished;
    const redraw = this.line.clear();
    this.#isAside = true;
    leaveKeyMode(this.terminal);
    return () => {
      this.#isAside = false;
      redraw();
      release();
    };
  }

  async #run(task: Task): Promise<Result> {
    const controller = newController();
    this.#running = controller;
    const stopCatching = this.terminal.input?.isTTY ? catchSigint(() => controller.abort()) : undefined;
    try {
      const session = await this.session();
      const result = await task(session, controller.signal);
      this.#options.onResult?.(result);
      // Rejections that nobody handles are reported now, before the next prompt.
      if (result !== 'unfinished') await nextTurn();
      // The prompt would erase output that did not end its line.
      if (result !== 'unfinished' && !this.#isAside && this.server.terminal) startFreshLine(this.terminal);
      this.line.showLabel(session.scope.label);
      return result;
    } catch (error) {
      // Even reporting an error has failed. The prompt must still come back.
      this.terminal.writeError(rowsOf(`objscope failed: ${String(error)}`, 'error'));
      this.#options.onResult?.('failed');
      return 'failed';
    } finally {
      stopCatching?.();
      this.#running = undefined;
    }
  }
}
