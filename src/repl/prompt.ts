import { clearScreenDown, moveCursor } from 'node:readline';
import { type REPLServer, Recoverable } from 'node:repl';
import type { History } from '../settings/history.js';
import { enterKeyMode, leaveKeyMode } from '../terminal/modes.js';
import type { Terminal } from '../terminal/terminal.js';
import { escapeControls } from '../text/escape.js';
import { InputQueue } from './input-queue.js';
import { catchSigint } from './interrupts.js';
import { Keyboard } from './keyboard.js';
import { earlierLines, mainPrompt, setHistory } from './server-internals.js';
import type { PromptSession, Result } from './session.js';
import { continuesAhead } from './typed-ahead.js';

export interface PromptOptions {
  server: REPLServer;
  terminal: Terminal;
  /** Called once, when the session is first needed. */
  loadSession(): Promise<PromptSession>;
  history?: History;
  /** No prompt is ever written. */
  isSilent?: boolean;
  /** Someone else started the server, and it keeps its own previews. */
  isAdopted?: boolean;
  onResult?(result: Result): void;
}

type Task = (session: PromptSession, signal: AbortSignal) => Promise<Result | undefined>;
type Finish = (error: Error | null) => void;

const DOT_COMMAND = /^\s*\.(\S+)/;

/** Joins a REPLServer, which edits lines, to a session, which runs them: one at a time, and in order. */
export class Prompt {
  readonly server: REPLServer;
  readonly terminal: Terminal;
  readonly queue = new InputQueue();
  readonly #options: PromptOptions;
  readonly #keyboard: Keyboard | undefined;
  readonly #closeServer: () => void;
  #session: Promise<PromptSession> | undefined;
  #running: AbortController | undefined;
  #isClosed = false;
  /** The server also calls its `eval` for other ends, such as completion. */
  #isSubmitting = false;
  /** A frame's label stands in for the prompt. */
  #label: string | undefined;
  #plainPrompt = '';

  constructor(options: PromptOptions) {
    const { server, terminal, history } = options;
    this.server = server;
    this.terminal = terminal;
    this.#options = options;
    this.#closeServer = server.close.bind(server);
    this.#keyboard = server.terminal ? new Keyboard(this, { hasHints: !options.isAdopted }) : undefined;
    if (history) setHistory(server, history.entries);
    this.#interceptLines();
    this.#interceptEval();
    this.#interceptPrompt();
    server.close = () => {
      // The end of the input waits for the lines before it, and `.exit` does not.
      const hasEnded = Reflect.get(server.input, 'readableEnded') === true && !this.queue.isHandling;
      if (hasEnded) this.queue.push(() => this.#endOfInput());
      else this.close();
    };
  }

  session(): Promise<PromptSession> {
    this.#session ??= this.#options.loadSession().then((session) => {
      session.close = () => this.close();
      return session;
    });
    return this.#session;
  }

  /** Stops the input that is running, and tells whether there was one. */
  interrupt(): boolean {
    this.#running?.abort();
    return this.#running !== undefined;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.queue.hold();
    this.interrupt();
    this.#keyboard?.close();
    leaveKeyMode(this.terminal);
    this.#closeServer();
  }

  /** Runs a task while input waits, and then calls `after`, which by default shows the prompt. */
  async perform(task: Task, after = () => this.server.displayPrompt()): Promise<void> {
    const release = this.queue.hold();
    const controller = new AbortController();
    this.#running = controller;
    const stopCatching = this.terminal.input?.isTTY ? catchSigint(() => controller.abort()) : undefined;
    try {
      const session = await this.session();
      const result = await task(session, controller.signal);
      if (result) {
        this.#options.onResult?.(result);
        // Rejections that nobody handles are reported now, before the next prompt.
        await new Promise((resolve) => setImmediate(resolve));
        this.#showLabel(session.scope.label);
      }
    } finally {
      stopCatching?.();
      this.#running = undefined;
      if (this.#isClosed) leaveKeyMode(this.terminal);
      else after();
      release();
    }
  }

  /** Prints an error that no input is waiting for, above the line being typed. */
  async reportLate(error: unknown): Promise<void> {
    const session = await this.session();
    const { server, terminal } = this;
    const isTyping = !this.#running && !this.#isClosed && !this.#options.isSilent;
    const rowsAbove = isTyping && terminal.isInteractive ? server.getCursorPos().rows : 0;
    if (isTyping && terminal.isInteractive) {
      this.#keyboard?.hideHints();
      moveCursor(terminal.output, -terminal.columns, -rowsAbove);
      clearScreenDown(terminal.output);
    } else if (isTyping) terminal.output.write('\n');
    session.report(error);
    if (!isTyping) return;
    // readline goes up that far before it draws.
    terminal.output.write('\n'.repeat(rowsAbove));
    server.prompt(true);
  }

  #showLabel(label: string | undefined): void {
    if (label === this.#label) return;
    if (this.#label === undefined) this.#plainPrompt = mainPrompt(this.server);
    this.#label = label;
    this.server.setPrompt(label === undefined ? this.#plainPrompt : `${escapeControls(label)}> `);
  }

  #remember(input: string): void {
    const { history } = this.#options;
    history?.add(input);
    if (history) setHistory(this.server, history.entries);
  }

  #interceptLines(): void {
    const { server } = this;
    const emit = server.emit.bind(server) as (...args: unknown[]) => boolean;
    server.emit = ((event: string | symbol, ...args: unknown[]) => {
      if (event !== 'line') return emit(event, ...args);
      this.queue.push(() => {
        const line = String(args[0] ?? '');
        if (!server.editorMode && server.commands[DOT_COMMAND.exec(line)?.[1] ?? '']) this.#remember(line);
        this.#isSubmitting = true;
        try {
          emit('line', line);
        } finally {
          this.#isSubmitting = false;
        }
      });
      return true;
    }) as REPLServer['emit'];
  }

  #interceptEval(): void {
    const { server } = this;
    const original = server.eval;
    const evaluate: typeof original = (code, context, file, finish) => {
      if (!this.#isSubmitting) return original.call(server, code, context, file, finish);
      this.#isSubmitting = false;
      // From Node 24.1, the lines of one input are joined by \r.
      this.#submit(code.replace(/\r\n?/g, '\n').replace(/\n$/, ''), finish as Finish);
    };
    Object.assign(server, { eval: evaluate });
  }

  #interceptPrompt(): void {
    const { server } = this;
    const prompt = server.prompt.bind(server);
    server.prompt = (preserveCursor) => {
      if (this.#running || this.#isClosed || this.#options.isSilent) return;
      if (server.terminal) enterKeyMode(this.terminal);
      prompt(preserveCursor);
    };
  }

  #submit(input: string, finish: Finish): void {
    const isFinal = this.#keyboard?.endsEditor === true;
    // From Node 24.1, the server does not see a dot command on a continued line.
    const wayOut = /\n\s*\.(break|clear|exit)\s*$/.exec(input)?.[1];
    let needsMore = false;
    const task: Task = async (session, signal) => {
      if (wayOut === 'exit') this.close();
      if (wayOut) return undefined;
      const isContinued = this.server.terminal && continuesAhead(input, this.queue, this.server.commands);
      needsMore = !isFinal && (isContinued || session.needsMore(input));
      if (needsMore) return undefined;
      this.#remember(input.trimEnd());
      return session.run(input, signal);
    };
    void this.perform(task, () => finish(needsMore ? new Recoverable(new SyntaxError('Unfinished input')) : null));
  }

  #endOfInput(): void {
    const unfinished = earlierLines(this.server);
    if (unfinished === '') this.close();
    else {
      void this.perform(
        (session, signal) => session.run(unfinished, signal),
        () => this.close(),
      );
    }
  }
}
