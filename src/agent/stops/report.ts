import type { Shown, StopReport, Stops } from '../../protocol/stops.js';
import type { Preferences } from '../../protocol/values.js';
import { previewOf } from '../describe/preview.js';
import { evaluatorFor } from '../evaluate/evaluator.js';
import type { Variable } from '../evaluate/scope.js';
import { errorReport, noStack } from '../frames/errors.js';
import { type Frame, localsOf, nameOfFrame } from '../frames/frames.js';
import { type Selection, summaryOf, WIDEST_PREVIEW, widthBeside } from '../frames/selection.js';
import { type Reading, valueReading } from '../inspector/guard.js';
import { isCallable, isObject } from '../inspector/reflect.js';
import { linesOfFile } from '../signatures/frames.js';
import { LiveFrame } from './live-frames.js';
import type { Returned } from './stepping.js';

const MOST_COMPARED = 60;

export function shownOf(reading: Reading, width: number, preferences: Preferences): Shown {
  if (reading.state === 'value') return { text: previewOf(reading.value, width, preferences) };
  if (reading.state !== 'threw') return { text: 'Interrupted', hasFailed: true };
  const { name, text = '' } = errorReport(reading.error, preferences, noStack).thrown[0] ?? {};
  return { text: `${name ?? 'Uncaught'}: ${text.split('\n')[0]}`, hasFailed: true };
}

/** The locals and `this`, without the variables that a compiler added. */
function shownVariables(frame: Frame): Variable[] {
  const isCompiled = frame instanceof LiveFrame && frame.paused.position?.script.sourceMapURL !== undefined;
  const written = isCompiled ? linesOfFile(frame.location.file)?.join('\n') : undefined;
  const locals: Variable[] = localsOf(frame).filter(({ name }) => written?.includes(name) ?? true);
  const { receiver } = frame;
  const global = frame.access?.globals ?? evaluatorFor().variables.global;
  // At the top of a CommonJS module, `this` is its exports.
  const isModule = frame.variables.some(({ name, role }) => name === '__dirname' && role === 'local');
  const hasReceiver = receiver !== undefined && receiver !== global && !isModule;
  return hasReceiver ? [...locals, { name: 'this', reading: valueReading(receiver) }] : locals;
}

/** Compares the variables at a stop with those at the last stop in the same function. */
export class Changes {
  /** By function. Steps into a call and back keep the caller's. */
  readonly #seen = new Map<string, Map<string, unknown[]>>();

  forget(): void {
    this.#seen.clear();
  }

  /** The names whose value, or whose preview, is another than it was. */
  at(frame: Frame | undefined, isStep: boolean): Set<string> {
    if (!(frame instanceof LiveFrame)) return new Set();
    const place = JSON.stringify(frame.paused.callFrame.functionLocation);
    const last = this.#seen.get(place);
    if (!isStep) this.forget();
    const states = new Map<string, unknown[]>();
    for (const { name, reading } of shownVariables(frame).slice(0, MOST_COMPARED)) {
      const value = reading.state === 'value' ? reading.value : undefined;
      states.set(name, [value, isObject(value) && !isCallable(value) && previewOf(value, WIDEST_PREVIEW)]);
    }
    // The next stop in a function that has returned is in another call of it.
    if (frame.paused.callFrame.returnValue) this.#seen.delete(place);
    else this.#seen.set(place, states);
    if (!last) return new Set();
    const differs = (name: string, state: unknown[]): boolean =>
      state.some((part, index) => !Object.is(part, (last.get(name) ?? [undefined, false])[index]));
    return new Set([...states].flatMap(([name, state]) => (differs(name, state) ? name : [])));
  }
}

/** The frame that a stop began in, and what has happened there since the last stop. */
export interface News {
  frame: Frame | undefined;
  changed: Set<string>;
  returned?: Returned;
}

export function stopReport(
  { frames, index }: Selection,
  news: News,
  room: Parameters<Stops['report']>[0],
  preferences: Preferences,
): StopReport | undefined {
  const [frame, caller] = frames.slice(index);
  if (!frame) return undefined;
  const changed = frame === news.frame ? news.changed : new Set();
  const all = shownVariables(frame);
  // Where not all fit, those that changed stay, and functions and variables with no value go first.
  const rank = ({ name, reading }: Variable): number =>
    changed.has(name) ? 0 : reading.state === 'value' && !isCallable(reading.value) ? 1 : 2;
  const kept = new Set(all.toSorted((a, b) => rank(a) - rank(b)).slice(0, room.mostLocals));
  const shown = all.filter((variable) => kept.has(variable));
  const summary = summaryOf(frame, { shown, totalLocals: all.length }, room, preferences);
  const returning = frame instanceof LiveFrame ? frame.paused.returning() : undefined;
  const returned: Returned | undefined = (frame === news.frame && news.returned) || returning;
  return {
    ...summary,
    locals: summary.locals.map((local) => ({ ...local, isChanged: changed.has(local.name) })),
    returned: returned && {
      by: returned.by,
      preview: previewOf(returned.value, widthBeside(shown, room.width), preferences),
    },
    caller: caller && { name: nameOfFrame(caller), location: caller.location },
  };
}
