import { existsSync, realpathSync } from 'node:fs';
import { normalize } from 'node:path';
import type { Remote } from '../../../protocol/agent.js';
import type { Location } from '../../../protocol/report.js';
import { Refusal } from '../../../protocol/steps.js';
import type { Breakpoint, CatchMode, StopReason, Stops } from '../../../protocol/stops.js';
import { shortPath } from '../../../text/path.js';
import { tokensOf } from '../../../text/tokens.js';
import type { Call } from '../command.js';

export interface KnownBreakpoint extends Breakpoint {
  hits: number;
  /** Absent until some thread has bound it. One on a function has no location. */
  bound?: { location?: Location };
}

/** What the user has set, for all the threads under the debugger. */
export class Debugger {
  readonly threads = new Set<Remote<Stops>>();
  breakpoints: KnownBreakpoint[] = [];
  displays: string[] = [];
  catches: CatchMode;
  /** Set by `:continue --all`. */
  skipsStops = false;
  /** The step that was the last input. */
  repeated: string | undefined;
  #lastId = 0;

  constructor(catches: CatchMode) {
    this.catches = catches;
  }

  /** At a stop, an empty line stands for the input before it if that was a step. */
  inputFor(typed: string, isAtStop: boolean): string {
    const { repeated } = this;
    this.repeated = undefined;
    return isAtStop && typed.trim() === '' ? (repeated ?? typed) : typed;
  }

  /** Gives a breakpoint its number. The threads are yet to be told. */
  register(breakpoint: Omit<Breakpoint, 'id'>): KnownBreakpoint {
    const known = { ...breakpoint, id: ++this.#lastId, hits: 0 };
    this.breakpoints.push(known);
    return known;
  }

  remove(id: number): void {
    this.breakpoints = this.breakpoints.filter((breakpoint) => breakpoint.id !== id);
    for (const thread of this.threads) void thread.removeBreakpoint(id);
  }
}

/** What the commands of a prompt have of the debugger. */
export interface Debugging {
  readonly debugger: Debugger;
  /** The prompt's own thread. */
  readonly stops: Remote<Stops>;
  /** Absent while the thread runs. */
  readonly stop?: {
    reason: StopReason;
    /** Names the thread, where there are several. */
    thread?: string;
    /** Closes the prompt, after which the thread goes on. */
    resume(isStep: boolean): void;
  };
}

export function debuggingOf({ debugging }: { debugging?: Debugging }, command: string): Debugging {
  if (debugging) return debugging;
  throw new Refusal(
    `:${command} needs the debugger. \`objscope --debug\` is a prompt whose code can be stopped and stepped, and \`objscope --debug FILE\` runs a program.`,
  );
}

/** The items that `--delete N` or `--delete all` names, if it was given. */
export function toDelete<Item>(
  { options: { delete: wanted } }: Pick<Call, 'options'>,
  noun: string,
  items: Item[],
  numberOf: (item: Item, index: number) => number,
): Item[] {
  if (wanted === 'all') return items;
  const named = items.filter((item, index) => wanted === `${numberOf(item, index)}`);
  if (wanted && named.length === 0) throw new Refusal(`There is no ${noun} ${wanted}.`);
  return named;
}

/** `a if b log c` as its three parts. */
function partsOf(text: string): { place: string; condition?: string; log?: string } {
  const [, place = text, keyword, rest = ''] = /^(.*?)\s+(if|log)(?:\s+(.*))?$/s.exec(text) ?? [];
  if (keyword !== 'if') return { place, log: keyword && rest };
  // In `x > log` it is a variable, so the keyword is the `log` that follows an operand.
  const isKeyword = (start: number): boolean =>
    /^log(\s|$)/.test(rest.slice(start)) && /[\w$)\]}'"`/]\s+$/.test(rest.slice(0, start));
  const start = tokensOf(rest).find((token) => isKeyword(token.start))?.start;
  if (start === undefined) return { place, condition: rest };
  return { place, condition: rest.slice(0, start).trim(), log: rest.slice(start + 'log'.length).trim() };
}

/** Reads `PLACE [if CONDITION] [log EXPR]`. A bare line is one of `currentFile`. */
export function parseBreakpoint(text: string, currentFile?: string): Omit<Breakpoint, 'id'> {
  const { place, condition, log } = partsOf(text);
  if (condition === '' || log === '') throw new Refusal(`Give an expression after ${condition === '' ? 'if' : 'log'}.`);
  const [, named, line] = /^(?:(.+):)?(\d+)$/.exec(place) ?? [];
  if (line === undefined) return { place: { expression: place }, condition, log };
  if (Number(line) < 1) throw new Refusal('Lines count from 1.');
  const file = named === undefined ? currentFile : existsSync(named) ? realpathSync(named) : normalize(named);
  if (file === undefined) throw new Refusal(`There is no current file. Name one, as in app.js:${line}`);
  return { place: { file, line: Number(line) }, condition, log };
}

/** As it could be typed. Once it is bound, the line is the one that V8 chose. */
export function formatBreakpoint({ place, condition, log, bound }: KnownBreakpoint): string {
  const at = 'expression' in place ? undefined : (bound?.location ?? place);
  const where = at ? `${shortPath(at.file)}:${at.line}` : (place as { expression: string }).expression;
  return [where, condition && `if ${condition}`, log && `log ${log}`].filter(Boolean).join(' ');
}
