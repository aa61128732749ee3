import { type Call, CommandError, type Session, type Settings, type Subject } from '../commands/command.js';
import { keepResult } from '../commands/last.js';
import { WORD } from '../commands/options.js';
import { type Invocation, parseCommand } from '../commands/parse.js';
import { showBrief } from '../commands/show.js';
import { isObject, prototypesOf } from '../engine/reflect.js';
import { isIncomplete, type Outcome, type Scope } from '../evaluate/index.js';
import { loadSettings } from '../settings/settings.js';
import { startFreshLine, withSignals } from '../terminal/modes.js';
import type { Terminal } from '../terminal/terminal.js';
import { endTornWrite } from '../terminal/torn-write.js';
import { rowsOf, span } from '../text/row.js';
import { warnOn } from './notices.js';
import { splitInputs } from './split.js';

export type Result = 'done' | 'failed' | 'interrupted' | 'unfinished';

type Evaluated = Extract<Outcome, { state: 'value' }>;

/** Carries a throw or an interruption of the user's code out through the command that ran it. */
class Stopped {
  readonly outcome: Exclude<Outcome, Evaluated>;

  constructor(outcome: Exclude<Outcome, Evaluated>) {
    this.outcome = outcome;
  }
}

/** Runs one input after another, whether typed, piped or given to `-e`, and prints what comes of each. */
export class PromptSession implements Session {
  readonly terminal: Terminal;
  readonly settings: Settings;
  topScope: Scope;
  scope: Scope;
  last: Subject | undefined;
  lastError: { error: unknown } | undefined;
  close: () => void = () => {};
  /** Prints the value of code. */
  show: (subject: Subject) => Promise<void> = (subject) => showBrief(this, subject);
  /** False when a trailing `;` is never to hide a value. */
  heedsSemicolon = true;
  /** Set when someone else's `eval` runs the code. It sees to Ctrl-C itself, and tells unfinished code by an error. */
  foreignEval: { asksForMore(error: unknown): boolean } | undefined;

  constructor(terminal: Terminal, scope: Scope, settings = loadSettings(warnOn(terminal))) {
    this.terminal = terminal;
    this.topScope = this.scope = scope;
    this.settings = settings;
  }

  /** Whether the input goes on on the next line. */
  needsMore(input: string): boolean {
    try {
      const invocation = this.#parse(input);
      if (!invocation) return !this.foreignEval && isIncomplete(input);
      const { command, text } = invocation;
      if (command.takes === 'word-then-expression') return isIncomplete(text.replace(WORD, ''));
      return command.takes === 'expression' && isIncomplete(text);
    } catch {
      // Running it will say what is wrong.
      return false;
    }
  }

  /** Of an input that has run: whether a saved session needs it. Only code and `:load` make variables. */
  isWorthSaving(input: string): boolean {
    const invocation = this.#parse(input);
    return invocation ? invocation.command.name === 'load' : input.trim() !== '';
  }

  /** Runs code or a command. Never rejects. */
  run(input: string, signal: AbortSignal): Promise<Result> {
    return this.attempt(signal, async () => {
      const invocation = this.#parse(input);
      if (invocation) await this.#dispatch(invocation, signal);
      else if (/^\s*npm +[a-z-]/.test(input) && !this.scope.names().includes('npm')) {
        throw new CommandError('Run npm in your shell, not at this prompt. Ctrl-D leaves it.');
      } else if (input.trim() !== '') await this.#runCode(input, signal);
    });
  }

  /** Runs a text that may hold commands among its code, until something fails. */
  async runAll(text: string, signal: AbortSignal): Promise<Result> {
    for (const input of splitInputs(text, (start) => this.needsMore(start))) {
      const result = await this.run(input, signal);
      if (result !== 'done') return result;
    }
    return 'done';
  }

  /** Prints what the user's code threw, and keeps it as `_error`. */
  async report(error: unknown): Promise<void> {
    this.lastError = { error };
    const { errorRows } = await import('../debug/error-rows.js');
    this.terminal.writeError(errorRows(error));
  }

  #parse(input: string): Invocation | undefined {
    return parseCommand(input, (name) => this.scope.names().includes(name));
  }

  async #runCode(code: string, signal: AbortSignal): Promise<void> {
    const evaluated = await this.#evaluate(code, signal);
    if (!evaluated.hasValue) return;
    const subject = keepResult(this, evaluated);
    const isHidden = evaluated.endsWithSemicolon && this.heedsSemicolon && this.settings.semicolon === 'on';
    if (!isHidden) await this.show(subject);
  }

  async #dispatch({ command, text, options }: Invocation, signal: AbortSignal): Promise<void> {
    const subject: Call['subject'] = async (code = text) => {
      if (code.trim() === '') {
        if (this.last) return this.last;
        throw new CommandError(`There is no last value yet. Give an expression, as in ${command.example}`);
      }
      const evaluated = await this.#evaluate(code, signal);
      return code === text ? keepResult(this, evaluated) : { value: evaluated.value, name: evaluated.name };
    };
    await command.run({ session: this, text, options, signal, subject });
  }

  async #evaluate(code: string, signal: AbortSignal): Promise<Evaluated> {
    const evaluate = (): Promise<Outcome> => this.scope.evaluate(code, signal);
    const outcome = await (this.foreignEval ? evaluate() : withSignals(this.terminal, evaluate));
    if (outcome.state !== 'value') throw new Stopped(outcome);
    return outcome;
  }

  /** Runs `work` as an input, and reports its failure. */
  async attempt(signal: AbortSignal, work: () => Promise<void>): Promise<Result> {
    try {
      await work();
      return 'done';
    } catch (thrown) {
      const outcome = isOurs(thrown, Stopped) ? thrown.outcome : ({ state: 'threw', error: thrown } as const);
      if (outcome.state === 'interrupted' || (signal.aborted && thrown === signal.reason)) {
        for (const stream of [this.terminal.output, process.stdout, process.stderr]) endTornWrite(stream);
        startFreshLine(this.terminal);
        this.terminal.writeError([[span('Interrupted', 'warning')]]);
        return 'interrupted';
      }
      if (this.foreignEval?.asksForMore(outcome.error)) return 'unfinished';
      if (!isOurs(thrown, CommandError)) await this.report(outcome.error);
      else if (thrown.message !== '') this.terminal.writeError(rowsOf(thrown.message, 'error'));
      return 'failed';
    }
  }
}

/** `instanceof`, without the traps that it would run on a proxy that the user's code threw. */
function isOurs<Type>(value: unknown, type: new (...args: never[]) => Type): value is Type {
  return isObject(value) && prototypesOf(value).includes(type.prototype);
}
