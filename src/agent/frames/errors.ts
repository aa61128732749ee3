import type { ErrorReport, SourceLines, ThrownValue, TracedCall } from '../../protocol/frames.js';
import type { Location } from '../../protocol/report.js';
import type { Below, Preferences } from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import {
  type ErrorLink,
  fieldsOf,
  framesOf,
  isError,
  messageOf,
  nameOf,
  withCauses,
} from '../describe/errors/facts.js';
import { collapseRepeats, stackLines } from '../describe/errors/stack.js';
import { inspectionOf, previewOf } from '../describe/preview.js';
import { ownLevel, propertySlot } from '../describe/slots.js';
import { memberRows } from '../describe/unfold.js';
import { excerptOf } from '../evaluate/parse.js';
import { isObject, ownValue } from '../inspector/reflect.js';
import { isTyped } from '../inspector/typed-scripts.js';
import { linesOfFile } from '../signatures/frames.js';
import { nameOfFrame } from './frames.js';

const LONGEST_MESSAGE = 4_000;
const PREVIEW_WIDTH = 400;
const LONGEST_LINE = 200;
const FIELDS = { width: 80, rows: 16 };
/** Assertions colour their messages at a terminal. Escaped, as other control codes are, that would bury the words. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: it is a control code
const COLOURS = /\x1b\[[\d;]*m/g;

type StackPart = Pick<ThrownValue, 'stack' | 'calls'>;

const advice = new WeakMap<object, string>();

/** Adds a line to what the prompt prints for this error. The error itself stays as it is. */
export function addAdvice(error: unknown, text: string): void {
  if (isObject(error)) advice.set(error, text);
}

/** Minified code is one endless line, of which the part around the column is wanted. */
function shortened(text: string, column: number): string {
  if (text.length <= LONGEST_LINE) return text;
  const start = Math.max(0, column - LONGEST_LINE / 5);
  return `${start > 0 ? '…' : ''}${text.slice(start, start + LONGEST_LINE)}…`;
}

/** A line of source with `margin` lines on either side. */
export function sourceAround({ file, line, column }: Location, margin: number): SourceLines {
  const all = linesOfFile(file) ?? [];
  const firstLine = Math.max(1, line - margin);
  const lines = line > all.length ? [] : all.slice(firstLine - 1, line + margin);
  while (firstLine + lines.length - 1 > line && lines.at(-1)?.trim() === '') lines.pop();
  const indent = Math.min(...lines.filter((text) => text.trim()).map((text) => text.search(/\S/)));
  const shown = lines.map((text, index) => shortened(text.slice(indent), firstLine + index === line ? column : 0));
  return { firstLine, lines: shown };
}

function messageText(error: object, preferences: Preferences): string {
  const reading = messageOf(error, true);
  if (reading.state === 'not-run') return `(message not read: ${reading.reason})`;
  if (reading.state !== 'value') return '(its message getter threw)';
  const { value = '' } = reading;
  if (typeof value !== 'string') return previewOf(value, PREVIEW_WIDTH, preferences);
  const rest = value.length - LONGEST_MESSAGE;
  const text = value.slice(0, LONGEST_MESSAGE).replace(COLOURS, '');
  return rest > 0 ? `${text}… ${countOf(rest, 'more character')}` : text.trimEnd();
}

function fieldRows(error: object, keys: string[], preferences: Preferences): Below[] {
  const inspection = inspectionOf(error, preferences);
  const slots = keys.map((key) => propertySlot(ownLevel(error), key, inspection));
  return memberRows(slots, FIELDS.width, FIELDS.rows, inspection);
}

function briefStack(error: object): StackPart {
  const frames = framesOf(error, true);
  if (!Array.isArray(frames)) return { stack: stackLines(frames) };
  const [first, ...callers] = frames;
  const isLineJustTyped = !first?.name && first?.location?.line === 1 && isTyped(first.location.file);
  return { stack: isLineJustTyped && callers.length === 0 ? [] : stackLines(frames) };
}

/** Each call with its source. */
export function tracedStack(error: object): StackPart {
  const frames = framesOf(error, true);
  if (!Array.isArray(frames)) return { stack: stackLines(frames) };
  const calls = collapseRepeats(frames).map(({ frame, repeats }, index): TracedCall => {
    const { location } = frame;
    return {
      name: nameOfFrame(frame),
      location,
      repeats,
      source: location && sourceAround(location, index === 0 ? 1 : 0),
    };
  });
  return { stack: [], calls };
}

/** For an error whose frames are shown after it. */
export function noStack(): StackPart {
  return { stack: [] };
}

/** A thrown value and its causes, with what `stackOf` gives for each error. As in `node`, their `message` and `stack` getters run. */
export function errorReport(error: unknown, preferences: Preferences, stackOf = briefStack): ErrorReport {
  function thrownValue({ value, label }: ErrorLink): ThrownValue {
    if (!isError(value)) return { label, text: previewOf(value, PREVIEW_WIDTH, preferences), stack: [] };
    const text = messageText(value, preferences);
    const code = ownValue(value, 'code');
    const tag = typeof code === 'string' && code.length < 60 && !text.includes(code) ? ` [${code}]` : '';
    const isCodeShown = tag !== '' || (typeof code === 'string' && text.includes(code));
    const fields = fieldRows(
      value,
      fieldsOf(value).filter((key) => key !== 'code' || !isCodeShown),
      preferences,
    );
    return {
      label,
      name: nameOf(value).slice(0, 200) + tag,
      text,
      fields,
      excerpt: excerptOf(value),
      ...stackOf(value),
    };
  }
  const { links, isCut } = withCauses(error);
  return {
    thrown: links.map(thrownValue),
    hasMoreCauses: isCut,
    advice: isObject(error) ? advice.get(error) : undefined,
  };
}
