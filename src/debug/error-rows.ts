import { inspect } from 'node:util';
import { isObject, ownValue } from '../engine/reflect.js';
import { excerptOf } from '../evaluate/syntax-error.js';
import { countOf } from '../text/count.js';
import { highlightLine } from '../text/highlight.js';
import { shortPath } from '../text/path.js';
import { type Row, rowsOf, span } from '../text/row.js';
import { spaces, widthOf } from '../text/width.js';
import { chainOf, framesOf, isError, type Link, messageOf, nameOf } from './error-facts.js';
import type { StackFrame } from './stack.js';

const LONGEST_MESSAGE = 4_000;
const EXCERPT_MARGIN = 36;

function previewOf(value: unknown): string {
  return isObject(value) ? typeof value : inspect(value, { maxStringLength: 200 });
}

function messageText(error: object): string {
  const reading = messageOf(error);
  if (reading.state === 'not-run') return `(message not read: ${reading.reason})`;
  if (reading.state !== 'value') return '(its message getter threw)';
  const { value = '' } = reading;
  if (typeof value !== 'string') return previewOf(value);
  const rest = value.length - LONGEST_MESSAGE;
  return rest > 0 ? `${value.slice(0, LONGEST_MESSAGE)}… ${countOf(rest, 'more character')}` : value.trimEnd();
}

/** The line that a typed syntax error is in, and a caret under the place. */
function excerptRows(error: object): Row[] {
  const excerpt = excerptOf(error);
  if (!excerpt) return [];
  const { column } = excerpt;
  const text = excerpt.text.replaceAll('\t', ' ');
  const [start, end] = [Math.max(0, column - EXCERPT_MARGIN), column + EXCERPT_MARGIN];
  const lead = span(start > 0 ? '  …' : '  ', 'dim');
  return [
    [lead, ...highlightLine(text.slice(start, end)), span(end < text.length ? '…' : '', 'dim')],
    [spaces(widthOf([lead, span(text.slice(start, column))])), span('^', 'error')],
  ];
}

/** An error's name, code and message, or a preview of anything else that was thrown. */
export function headingRows({ value, label }: Link): Row[] {
  const lead = label ? [span(`${label}: `, 'dim')] : [];
  if (!isError(value)) return [[...(label ? lead : [span('Uncaught ', 'error')]), ...highlightLine(previewOf(value))]];
  const message = messageText(value);
  const code = ownValue(value, 'code');
  const tag = typeof code === 'string' && code.length < 60 && !message.includes(code) ? ` [${code}]` : '';
  const [first = [], ...rest] = rowsOf(message);
  const name = span(`${nameOf(value).slice(0, 200)}${tag}${message ? ': ' : ''}`, 'error');
  return [[...lead, name, ...first], ...rest, ...excerptRows(value)];
}

function frameRow({ name, location }: StackFrame): Row {
  const place = location && `${shortPath(location.file)}:${location.line}:${location.column}`;
  return [span(`    at ${name && place ? `${name} (${place})` : (place ?? name)}`, 'dim')];
}

function frameRows(error: object): Row[] {
  const frames = framesOf(error);
  if (!Array.isArray(frames)) return [[span(`    (stack not read: ${frames.reason})`, 'dim')]];
  const [first, ...callers] = frames;
  const isLineJustTyped = !first?.name && first?.location?.line === 1 && /^REPL\d+$/.test(first.location.file);
  return isLineJustTyped && callers.length === 0 ? [] : frames.map(frameRow);
}

/** A thrown value and its causes, with the rows that `describeFrames` gives under each error. */
export function chainRows(thrown: unknown, describeFrames: (error: object) => Row[]): Row[] {
  const { links, isCut } = chainOf(thrown);
  const rows = links.flatMap((link) => [
    ...headingRows(link),
    ...(isError(link.value) ? describeFrames(link.value) : []),
  ]);
  return isCut ? [...rows, [span('… and more causes', 'dim')]] : rows;
}

/** What the prompt prints for a thrown value: its message, the user's frames and its causes. Runs none of its code. */
export function errorRows(error: unknown): Row[] {
  return chainRows(error, frameRows);
}
