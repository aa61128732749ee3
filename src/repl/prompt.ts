import { clearScreenDown, moveCursor } from 'node:readline';
import { type REPLServer, Recoverable } from 'node:repl';
import type { History } from '../settings/history.js';
import { enterKeyMode, isInKeyMode, leaveKeyMode, startFreshLine } from '../terminal/modes.js';
import type { Terminal } from '../terminal/terminal.js';
import { escapeControls } from '../text/escape.js';
import { rowsOf } from '../text/row.js';
import { Hints } from './hints.js';
import { InputQueue } from './input-queue.js';
import { catchSigint, newController } from './interrupts.js';
import { Keyboard } from './keyboard.js';
import { openPrompts } from './open-prompts.js';
import { type Finish, hookServer } from './server-hooks.js';
import { earlierLines, mainPrompt, setHistory } from './server-internals.js';
import type { PromptSession, Result } from './session.js';
import { continuesAhead } from './typed-ahead.js';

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

type Task = (session: PromptSession, signal: AbortSignal) => Promise<Result>;

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Joins a REPLServer, which edits lines, to a session, which runs them: one at a time, and in order. */
export class Prompt {
  readonly server: REPLServer;
  readonly terminal: Terminal;
  readonly queue = new InputQueue();
  readonly hints: Hints | undefined;
  isClosed = false;
  /** Settles when the latest input has ended. */
  finished: Promise<void> = Promise.resolve();
  readonly #options: PromptOptions;
  readonly #keyboard: Keyboard | undefined;
  readonly #closeServer: () => void;
  #session: Promise<PromptSession> | undefined;
  #running: AbortController | undefined;
  #isAside = false;
  /** The prompt's own text, while a frame's label stands in for it. */
  #ownText: string | undefined;

  constructor(options: PromptOptions) {
    const { server, terminal, history, isAdopted } = options;
    this.server = server;
    this.terminal = terminal;
    this.#options = options;
    this.#closeServer = server.close.bind(server);
    this.hints = server.terminal && terminal.isInteractive && !isAdopted ? new Hints(this) : undefined;
    this.#keyboard = server.terminal ? new Keyboard(this) : undefined;
    if (history) setHistory(server, history.entries);
    hookServer(server, this.queue, {
      onDotCommand: (line) => this.#remember(line),
      onInput: (input, finish) => this.#submit(input, finish),
      onPrompt: (show) => {
        if (!this.isWaitingForInput) return;
        if (server.terminal) enterKeyMode(terminal);
        show();
      },
      onEndOfInput: () => this.#endOfInput(),
      onClose: () => this.close(),
    });
    openPrompts.add(this);
  }

  get isWaitingForInput(): boolean {
    return !this.#running && !this.isClosed && !this.#isAside && !this.#options.isSilent;
  }

  get isInFrame(): boolean {
    return this.#ownText !== undefined;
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
    this.#keyboard?.close();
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
    const redraw = this.#clearLine();
    await session.report(error);
    redraw();
  }

  /** Lends the terminal to another prompt, until the function returned is called. */
  async stepAside(): Promise<() => void> {
    const release = this.queue.hold();
    await nextTurn();
    // Code that still runs may be waiting for that prompt. A panel or a command is not.
    if (isInKeyMode(this.terminal)) await this.finished;
    const redraw = this.#clearLine();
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
      this.#showLabel(session.scope.label);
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

  /** Takes the line being typed off the screen. The function returned shows the prompt, if it is time for one. */
  #clearLine(): () => void {
    const { server, terminal } = this;
    const canErase = this.isWaitingForInput && server.terminal && terminal.isInteractive;
    const rowsAbove = canErase ? server.getCursorPos().rows : 0;
    if (canErase) {
      this.hints?.hide();
      moveCursor(terminal.output, -terminal.columns, -rowsAbove);
      clearScreenDown(terminal.output);
    } else if (this.isWaitingForInput) terminal.output.write('\n');
    return () => {
      // readline goes up that far before it draws.
      terminal.output.write('\n'.repeat(rowsAbove));
      server.displayPrompt(true);
    };
  }

  #showLabel(label: string | undefined): void {
    if (label !== undefined) this.#ownText ??= mainPrompt(this.server);
    if (this.#ownText === undefined) return;
    this.server.setPrompt(label === undefined ? this.#ownText : `${escapeControls(label)}> `);
    if (label === undefined) this.#ownText = undefined;
  }

  #remember(input: string): void {
    const { history } = this.#options;
    history?.add(input.trimEnd());
    if (history) setHistory(this.server, history.entries);
  }

  #submit(input: string, finish: Finish): void {
    const isFinal = this.#keyboard?.endsEditor === true;
    // From Node 24.1, the server does not see a dot command on a continued line.
    const wayOut = this.server.terminal ? /\n\s*\.(break|clear|exit)\s*$/.exec(input)?.[1] : undefined;
    const task: Task = async (session, signal) => {
      if (wayOut === 'exit') this.close();
      if (wayOut) return 'done';
      const isContinued = this.server.terminal && continuesAhead(input, this.queue, this.server.commands);
      if (!isFinal && (isContinued || session.needsMore(input))) return 'unfinished';
      this.#remember(input);
      return isFinal ? session.runAll(input, signal) : session.run(input, signal);
    };
    void this.perform(task, (result) =>
      finish(result === 'unfinished' ? new Recoverable(new SyntaxError('Unexpected end of input')) : null),
    );
  }

  /** An unfinished input is run as it is, so that it fails aloud. */
  #endOfInput(): void {
    const unfinished = earlierLines(this.server);
    const task: Task = (session, signal) => session.run(unfinished, signal);
    if (unfinished === '') this.close();
    else void this.perform(task, () => this.close());
  }
}
