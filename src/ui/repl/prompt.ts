import { type REPLServer, Recoverable } from 'node:repl';
import { selectNextTick } from '../../compat/fake-next-tick.js';
import { earlierLines, setHistory, setSavedLines } from '../../compat/repl-server.js';
import type { ErrorReport } from '../../protocol/frames.js';
import { rowsOf, span } from '../../text/row.js';
import type { History } from '../settings/history.js';
import { isRunningCode } from '../terminal/ctrl-c.js';
import { isBorrowed } from '../terminal/input.js';
import { enterKeyMode, leaveKeyMode, startFreshLine } from '../terminal/modes.js';
import { catchSigint } from '../terminal/signals.js';
import type { Input, Terminal } from '../terminal/terminal.js';
import { Hints } from './hints.js';
import { type Finish, hookServer, InputQueue } from './input-queue.js';
import { Keyboard } from './keyboard.js';
import { PromptLine } from './prompt-line.js';
import type { Result, Session } from './session.js';
import { continuesAhead, withoutPrompts } from './split.js';

export interface PromptOptions {
  server: REPLServer;
  terminal: Terminal;
  /** Called once, when the session is first needed. */
  loadSession(): Promise<Session>;
  history?: History | undefined;
  /** No prompt is ever written. */
  isSilent?: boolean;
  /** Someone else started the server, and it keeps its own previews. */
  isAdopted?: boolean;
  /** The process is the prompt's, so it may step in when the program prints. */
  ownsOutput?: boolean;
  /** There is no program but the prompt, so Ctrl-C stops code that is stuck between inputs too. */
  ownsProcess?: boolean;
  onResult?: ((result: Result) => void) | undefined;
}

export type Task = (session: Session, signal: AbortSignal) => Promise<Result>;

/** Long enough for an input that is told to end to do so. */
const MS_TO_END = 200;
const MOST_REMEMBERED = 1000;

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

let Controller: typeof AbortController | undefined;

/** The class is kept from the first input on, since the user's code may replace the global. */
function newController(): AbortController {
  Controller ??= AbortController;
  return new Controller();
}

/** Oldest first. */
const openPrompts = new Set<Prompt>();

/** The innermost prompt on this input. */
export function promptReading(input: Input): Prompt | undefined {
  return [...openPrompts].findLast(({ terminal }) => terminal.input === input);
}

/** Joins a REPLServer, which edits lines, to a session, which runs them: one at a time, and in order. */
export class Prompt {
  readonly server: REPLServer;
  readonly terminal: Terminal;
  readonly queue = new InputQueue();
  isClosed = false;
  /** Settles when the latest input has ended. */
  finished: Promise<void> = Promise.resolve();
  /** What `.save` writes. The server's own list also holds failures, and from Node 24.1 it repeats continued lines. */
  readonly #saved: string[] = [];
  /** Newest first. Without a stored history, only this prompt's own. */
  readonly #entered: string[];
  readonly #options: PromptOptions;
  readonly #closeServer: () => void;
  readonly #line: PromptLine;
  readonly #hints: Hints | undefined;
  readonly #keyboard: Keyboard | undefined;
  #session: Promise<Session> | undefined;
  #running: AbortController | undefined;
  #isAside = false;
  /** From the call of `stepAside`, which is some time before it has stepped aside. */
  #isLent = false;
  #stopWatching: (() => void) | undefined;
  /** Ends the running input without waiting for it. */
  #giveUp: (() => void) | undefined;
  #lastResult: Result = 'done';

  constructor(options: PromptOptions) {
    const { server, terminal, history, isAdopted } = options;
    this.server = server;
    this.terminal = terminal;
    this.#options = options;
    this.#entered = history?.entries ?? [];
    this.#closeServer = server.close.bind(server);
    this.#line = new PromptLine(server, terminal);
    this.#hints = server.terminal && terminal.isInteractive && !isAdopted ? this.#startHints() : undefined;
    this.#keyboard = server.terminal ? this.#startKeyboard() : undefined;
    if (history) setHistory(server, history.entries);
    server.on('reset', () => {
      this.#saved.length = 0;
    });
    hookServer(server, this.queue, {
      onDotCommand: (line) => {
        this.#remember(line);
        setSavedLines(server, this.#saved);
      },
      onUnknownKeyword: (keyword) => this.#refuseKeyword(keyword),
      onInput: (input, finish) => this.#submit(input, finish),
      onPrompt: (show) => {
        if (!this.#isWaitingForInput) return;
        if (server.terminal) enterKeyMode(terminal);
        show();
        if (options.ownsOutput && this.#hints) this.#line.followOutput(() => this.#clearLine());
      },
      onEndOfInput: () => this.#end(),
      onClose: () => this.close(),
    });
    openPrompts.add(this);
  }

  session(): Promise<Session> {
    this.#session ??= this.#options.loadSession().then((session) =>
      Object.assign(session, {
        saved: this.#saved,
        close: () => this.close(),
        earlierInputs: () => this.#entered.slice(1).reverse(),
      }),
    );
    return this.#session;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    openPrompts.delete(this);
    this.queue.hold();
    this.#keyboard?.close();
    this.#line.stopFollowing();
    leaveKeyMode(this.terminal);
    this.#closeServer();
  }

  /** Acts as at the end of the input, unless code is running, and tells whether it did. */
  closeIfIdle(): boolean {
    if (this.#running || this.isClosed) return false;
    this.#end();
    return true;
  }

  /** Runs a task while input waits, and then calls `after`, which by default shows the prompt if it is still open. */
  perform(task: Task, after: (result: Result) => void = () => this.server.displayPrompt()): Promise<void> {
    const release = this.queue.hold();
    this.#line.stopFollowing();
    this.finished = this.#run(task).then((result) => {
      this.#lastResult = result;
      if (this.isClosed) leaveKeyMode(this.terminal);
      // A server may hold back its 'exit' until its `eval` has called back: https://github.com/nodejs/node/pull/64034
      after(result);
      release();
    });
    return this.finished;
  }

  /** Prints an error that no input is waiting for, above the line being typed. */
  async reportLate(error: ErrorReport): Promise<void> {
    const session = await this.session();
    this.#line.stopFollowing();
    const redraw = this.#clearLine();
    session.showError(error);
    redraw();
  }

  /** Lends the terminal to another prompt, until the function returned is called. */
  async stepAside(): Promise<() => void> {
    const release = this.queue.hold();
    this.#isLent = true;
    await nextTurn();
    // Code that still runs may be waiting for that prompt. A panel or a command is not.
    if (!isRunningCode(this.terminal)) await this.finished;
    const redraw = this.#clearLine();
    this.#isAside = true;
    this.#line.stopFollowing();
    leaveKeyMode(this.terminal);
    return () => {
      this.#isAside = this.#isLent = false;
      redraw();
      release();
    };
  }

  /** Clears the hints for a change to the line that comes some time after its key. */
  renewHints(): void {
    this.#hints?.hide();
    this.#hints?.showSoon();
  }

  /** Presses the last key again once `event` has come, unless another key comes first. */
  repeatKeyAfter(event: Promise<unknown>): void {
    const repeat = this.#keyboard?.repeater();
    event.then(
      () => this.#isWaitingForInput && repeat?.(),
      () => {},
    );
  }

  get #isWaitingForInput(): boolean {
    return !this.#running && !this.isClosed && !this.#isAside && !this.#options.isSilent;
  }

  #startHints(): Hints {
    return new Hints(this.server, this.terminal, {
      isTyping: () => this.#isWaitingForInput,
      hintFor: async (typing) => (await import('./assist.js')).hintFor(await this.session(), typing),
    });
  }

  #startKeyboard(): Keyboard {
    return new Keyboard({
      server: this.server,
      terminal: this.terminal,
      queue: this.queue,
      hints: this.#hints,
      needsMore: async (input) => (await this.session()).needsMore(input),
      interrupt: () => {
        this.#running?.abort();
        return this.#running !== undefined;
      },
      beforeLending: () => {
        this.#hints?.hide();
        this.#line.stopFollowing();
      },
      isInFrame: () => this.#line.hasLabel,
      leaveFrames: () => void this.perform((session, signal) => session.run(':continue', signal)),
    });
  }

  /** Takes the line being typed off the screen. The function returned shows the prompt, if it is time for one. */
  #clearLine(): () => void {
    if (!this.#isWaitingForInput) return () => this.server.displayPrompt(true);
    const [restoreHints, restoreLine] = [this.#hints?.lift(), this.#line.clear()];
    return () => {
      restoreLine();
      restoreHints?.();
    };
  }

  /** Runs what was entered, unless it goes on on the next line. */
  #submit(typed: string, finish: Finish): void {
    const input = withoutPrompts(typed);
    const isFinal = this.#keyboard?.endsEditor === true;
    // From Node 24.1, the server does not see a dot command on a continued line.
    const wayOut = this.server.terminal ? /\n\s*\.(break|clear|exit)\s*$/.exec(input)?.[1] : undefined;
    const task: Task = async (session, signal) => {
      if (wayOut === 'exit') this.close();
      if (wayOut) return 'done';
      if (!isFinal && (continuesAhead(input, this.queue, this.server) || (await session.needsMore(input)))) {
        return 'unfinished';
      }
      this.#remember(input);
      return isFinal ? session.runAll(input, signal) : session.run(input, signal);
    };
    void this.perform(task, (result) =>
      finish(result === 'unfinished' ? new Recoverable(new SyntaxError('Unexpected end of input')) : null),
    );
  }

  #refuseKeyword(keyword: string): void {
    const message = `Invalid REPL keyword .${keyword}. Node's commands are in .help, and objscope's in :help.`;
    void this.perform(async ({ terminal }) => {
      terminal.writeError([[span(message, 'error')]]);
      return 'failed';
    });
  }

  /** An unfinished input is run as it is, so that it fails aloud. */
  #end(): void {
    const unfinished = earlierLines(this.server);
    const close = (): void => this.close();
    if (unfinished === '') close();
    else void this.perform((session, signal) => session.run(unfinished, signal), close);
  }

  #remember(input: string): void {
    const { history } = this.#options;
    history?.add(input.trimEnd());
    if (history) setHistory(this.server, history.entries);
    else if (input.trim() !== '') {
      this.#entered.unshift(input.trimEnd());
      this.#entered.splice(MOST_REMEMBERED);
    }
  }

  /** Stopping code discards the callbacks that were queued behind it, and the running input may wait for one. */
  async #recoverFromStop(): Promise<void> {
    const wasRunning = this.#running !== undefined;
    this.#running?.abort();
    const timer = setTimeout(() => isBorrowed(this.terminal.input) || this.#giveUp?.(), MS_TO_END);
    await this.finished;
    clearTimeout(timer);
    if (wasRunning && this.#lastResult === 'interrupted') return;
    const redraw = this.#clearLine();
    (await this.session()).showInterruption();
    redraw();
  }

  async #run(task: Task): Promise<Result> {
    const controller = newController();
    this.#running = controller;
    const stopCatching = this.terminal.input?.isTTY ? catchSigint(() => controller.abort()) : undefined;
    const endTurn = selectNextTick('ours');
    const givenUp = new Promise<Result>((resolve) => {
      this.#giveUp = () => resolve('failed');
    });
    try {
      const session = await this.session();
      this.#stopWatching ??= session.watchForStuckCode(() => void this.#recoverFromStop());
      const result = await Promise.race([task(session, controller.signal), givenUp]);
      this.#options.onResult?.(result);
      // Rejections that nobody handles are reported now, before the next prompt.
      if (result !== 'unfinished') await Promise.race([nextTurn(), givenUp]);
      // The prompt would erase output that did not end its line.
      if (result !== 'unfinished' && !this.#isAside && this.server.terminal) startFreshLine(this.terminal);
      const label = this.isClosed ? undefined : await session.agent.evaluation.label();
      // The frame may by now be that of a stop, whose own prompt is about to open.
      if (!this.isClosed && !this.#isLent) this.#line.showLabel(label);
      return result;
    } catch (error) {
      // Even reporting an error has failed. The prompt must still come back.
      this.terminal.writeError(rowsOf(`objscope failed: ${String(error)}`, 'error'));
      this.#options.onResult?.('failed');
      return 'failed';
    } finally {
      if (!this.#options.ownsProcess) {
        this.#stopWatching?.();
        this.#stopWatching = undefined;
      }
      endTurn();
      stopCatching?.();
      this.#running = undefined;
    }
  }
}
