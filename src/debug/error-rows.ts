import { type ErrorLink, framesOf, isError, messageOf, nameOf, withCauses } from '../describe/errors/facts.js';
import { stackLines } from '../describe/errors/stack.js';
import { previewOf } from '../describe/preview.js';
import { ownValue } from '../engine/reflect.js';
import { isTyped } from '../engine/typed-scripts.js';
import { excerptOf } from '../evaluate/syntax-error.js';
import { countOf } from '../text/count.js';
import { highlightLine } from '../text/highlight.js';
import { type Row, rowsOf, span } from '../text/row.js';
import { spaces, widthOf } from '../text/width.js';
import { adviceOn } from './advice.js';

const LONGEST_MESSAGE = 4_000;
const PREVIEW_WIDTH = 400;
const EXCERPT_MARGIN = 36;

function messageText(error: object): string {
  const reading = messageOf(error);
  if (reading.state === 'not-run') return `(message not read: ${reading.reason})`;
  if (reading.state !== 'value') return '(its message getter threw)';
  const { value = '' } = reading;
  if (typeof value !== 'string') return previewOf(value, PREVIEW_WIDTH);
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
function headingRows({ value, label }: ErrorLink): Row[] {
  const lead = label ? [span(`${label}: `, 'dim')] : [];
  if (!isError(value))
    return [[...(label ? lead : [span('Uncaught ', 'error')]), ...highlightLine(previewOf(value, PREVIEW_WIDTH))]];
  const message = messageText(value);
  const code = ownValue(value, 'code');
  const tag = typeof code === 'string' && code.length < 60 && !message.includes(code) ? ` [${code}]` : '';
  const [first = [], ...rest] = rowsOf(message);
  const name = span(`${nameOf(value).slice(0, 200)}${tag}${message ? ': ' : ''}`, 'error');
  return [[...lead, name, ...first], ...rest, ...excerptRows(value)];
}

function frameRows(error: object): Row[] {
  const frames = framesOf(error);
  if (!Array.isArray(frames)) {
    const advice = frames.reason.includes('prepareStackTrace') ? ' · :trace does' : '';
    return [[span(`${stackLines(frames)}${advice}`, 'dim')]];
  }
  const [first, ...callers] = frames;
  const isLineJustTyped = !first?.name && first?.location?.line === 1 && isTyped(first.location.file);
  return isLineJustTyped && callers.length === 0 ? [] : stackLines(frames).map((line) => [span(line, 'dim')]);
}

/** A thrown value and its causes, with the rows that `describeFrames` gives under each error. */
export function chainRows(thrown: unknown, describeFrames: (error: object) => Row[]): Row[] {
  const { links, isCut } = withCauses(thrown);
  const rows = links.flatMap((link) => [
    ...headingRows(link),
    ...(isError(link.value) ? describeFrames(link.value) : []),
  ]);
  return isCut ? [...rows, [span('… and more causes', 'dim')]] : rows;
}

/** What the prompt prints for a thrown value: its message, the user's frames and its causes. Runs none of its code. */
export function errorRows(error: unknown): Row[] {
  const advice = adviceOn(error);
  return [...chainRows(error, frameRows), ...(advice ? rowsOf(advice, 'dim') : [])];
}
