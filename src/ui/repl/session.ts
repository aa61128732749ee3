import { type RemoteAgent, Thrown } from '../../protocol/agent.js';
import type { ErrorReport } from '../../protocol/frames.js';
import type { SharedThread } from '../../protocol/shared-thread.js';
import { Halt, Refusal } from '../../protocol/steps.js';
import type { Subject } from '../../protocol/values.js';
import { rowsOf, span } from '../../text/row.js';
import { withoutTypeArguments } from '../../text/signature.js';
import type { Call } from '../commands/command.js';
import type { Debugging } from '../commands/debugging/debugger.js';
import { WORD } from '../commands/options.js';
import { type Invocation, parseCommand } from '../commands/parse.js';
import { type Display, showBrief } from '../commands/show.js';
import { errorRows } from '../panel/errors.js';
import { loadSettings, preferencesOf, type Settings } from '../settings/settings.js';
import { endTornWrites, watchForStuckCode, withSignals } from '../terminal/ctrl-c.js';
import { startFreshLine } from '../terminal/modes.js';
import { progressLine, type Terminal, warnOn } from '../terminal/terminal.js';
import { splitInputs, splitSaved } from './split.js';

export type Result = 'done' | 'failed' | 'interrupted' | 'unfinished';

/** What an input may use while it runs. */
export type Turn = Omit<Call, 'text' | 'options' | 'subject' | 'isQuiet'>;

export interface SessionOptions {
  /** Present when the agent runs on this thread. */
  thread?: SharedThread;
  terminal: Terminal;
  agent: RemoteAgent;
  settings?: Settings;
  debugging?: Debugging;
  /** Prints the value of code, whether or not it ends with `;`. By default the prompt's brief panel, which `;` hides. */
  show?(display: Display, subject: Subject): Promise<void>;
  /** Someone else's `eval` runs the code. It sees to Ctrl-C itself, and tells when code is unfinished. */
  hasForeignEval?: boolean;
}

/** Runs one input after another, whether typed, piped or given to `-e`, and prints what comes of each. */
export class Session implements Display {
  readonly terminal: Terminal;
  readonly settings: Settings;
  readonly agent: RemoteAgent;
  /** Ends the prompt, as `.exit` does. */
  close: () => void = () => {};
  earlierInputs: () => string[] = () => [];
  /** The inputs that made the variables, which is what `.save` writes. */
  saved: string[] = [];
  readonly #options: SessionOptions;

  constructor(options: SessionOptions) {
    this.terminal = options.terminal;
    this.agent = options.agent;
    this.settings = options.settings ?? loadSettings(warnOn(options.terminal));
    this.#options = options;
    void this.agent.evaluation.configure(preferencesOf(this.settings));
  }

  /** Whether the input goes on on the next line. */
  async needsMore(input: string): Promise<boolean> {
    const { isIncomplete } = this.agent.evaluation;
    try {
      const invocation = await this.#parse(input);
      if (!invocation) return !this.#options.hasForeignEval && (await isIncomplete(input));
      const { command, text } = invocation;
      if (command.takes.endsWith('-then-expression')) return await isIncomplete(text.replace(WORD, ''));
      return command.takes === 'expression' && (await isIncomplete(withoutTypeArguments(text)));
    } catch {
      // Running it will say what is wrong.
      return false;
    }
  }

  /**
   * Keeps `input` for `.save` if `work` succeeds. The `:load` of a saved session gives way to the inputs that it ran,
   * since `.save` may well replace that very file.
   */
  async keep(input: string, work: () => Promise<unknown>): Promise<void> {
    const { length } = this.saved;
    await work();
    if (this.saved.length === length) this.saved.push(input);
  }

  /** Runs code or a command. Never rejects. */
  run(typed: string, signal?: AbortSignal): Promise<Result> {
    const { debugging } = this.#options;
    const input = debugging?.debugger.inputFor(typed, debugging.stop !== undefined) ?? typed;
    return this.attempt(signal, async (turn) => {
      const invocation = await this.#parse(input);
      if (invocation) await this.#dispatch(input, invocation, turn);
      else if (/^\s*npm +[a-z-]/.test(input) && !(await turn.agent.evaluation.names()).includes('npm')) {
        throw new Refusal('Run npm in your shell, not at this prompt. Ctrl-D leaves it.');
      } else if (input.trim() !== '') await this.keep(input, () => this.#runCode(input, turn));
    });
  }

  /** Runs a text that may hold commands among its code, until something fails. */
  async runAll(text: string, signal?: AbortSignal): Promise<Result> {
    for (const input of await splitInputs(text, (start) => this.needsMore(start))) {
      const result = await this.run(input, signal);
      if (result !== 'done') return result;
    }
    return 'done';
  }

  /** Runs `work` as an input, and reports its failure. */
  async attempt(signal: AbortSignal | undefined, work: (turn: Turn) => Promise<void>): Promise<Result> {
    const { terminal, settings } = this;
    try {
      const turn: Turn = {
        terminal,
        settings,
        signal,
        debugging: this.#options.debugging,
        agent: this.agent.watched({ signal, onProgress: progressLine(terminal) }),
        runCode: (call) => (this.#options.hasForeignEval ? call() : withSignals(terminal, this.#options.thread, call)),
        replay: (inputs) => this.#replay(inputs, turn),
        earlierInputs: () => this.earlierInputs(),
        close: () => this.close(),
      };
      await work(turn);
      return 'done';
    } catch (failure) {
      return this.#report(failure);
    } finally {
      await this.agent.evaluation.release();
    }
  }

  /** See `watchForStuckCode`. Someone else's `eval` sees to Ctrl-C itself. */
  watchForStuckCode(onStopped: () => void): () => void {
    const { thread, hasForeignEval } = this.#options;
    return watchForStuckCode(this.terminal, hasForeignEval ? undefined : thread, onStopped);
  }

  showError(report: ErrorReport): void {
    this.terminal.writeError(errorRows(report));
  }

  showInterruption(): void {
    const { terminal } = this;
    endTornWrites(terminal);
    startFreshLine(terminal);
    terminal.writeError([[span('Interrupted', 'warning')]]);
  }

  #report(failure: unknown): Result {
    const { terminal } = this;
    if (failure instanceof Halt) {
      if (failure.reason === 'unfinished') return failure.reason;
      this.showInterruption();
      return failure.reason;
    }
    if (failure instanceof Thrown) this.showError(failure.report);
    else if (!(failure instanceof Refusal)) terminal.writeError(rowsOf(`objscope failed: ${String(failure)}`, 'error'));
    else if (failure.message !== '') terminal.writeError(rowsOf(failure.message, 'error'));
    return 'failed';
  }

  async #parse(input: string): Promise<Invocation | undefined> {
    // Only an option can be mistaken for code, as in `:props --count`.
    const names = /^\s*:.*--/s.test(input) ? await this.agent.evaluation.names() : [];
    return parseCommand(input, (name) => names.includes(name));
  }

  async #runCode(code: string, turn: Turn): Promise<void> {
    const { subject, endsWithSemicolon } = await turn.runCode(() => turn.agent.evaluation.run(code));
    if (subject && !this.#hides(endsWithSemicolon)) await (this.#options.show ?? showBrief)(turn, subject);
  }

  async #replay(text: string, turn: Turn): Promise<void> {
    for (const input of await splitSaved(text, (start) => this.needsMore(start))) {
      if (turn.signal?.aborted) throw new Halt('interrupted');
      const invocation = await this.#parse(input);
      if (invocation) await this.#dispatch(input, invocation, { ...turn, isReplayed: true });
      else await this.keep(input, () => turn.runCode(() => turn.agent.evaluation.run(input)));
    }
  }

  #hides(endsWithSemicolon = false): boolean {
    return endsWithSemicolon && !this.#options.show && this.settings.semicolon === 'on';
  }

  async #dispatch(input: string, { command, text, options, endsWithSemicolon }: Invocation, turn: Turn): Promise<void> {
    async function subject(): Promise<Subject> {
      const found = await turn.runCode(() => turn.agent.evaluation.subject(text));
      if (!found) throw new Refusal(`There is no last value yet. Give an expression, as in ${command.example}`);
      return found;
    }
    const work = async () => command.run({ ...turn, text, options, subject, isQuiet: this.#hides(endsWithSemicolon) });
    await (command.changesVariables ? this.keep(input, work) : work());
  }
}
