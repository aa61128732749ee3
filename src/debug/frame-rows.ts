import { previewOf } from '../describe/preview.js';
import type { Location } from '../report.js';
import { linesOfFile } from '../signatures/frames.js';
import { alignColumns } from '../text/columns.js';
import { countOf } from '../text/count.js';
import { highlightLine, numberedSource } from '../text/highlight.js';
import { formatLocation } from '../text/path.js';
import { type Row, span } from '../text/row.js';
import { padStart, spaces, widthOfText } from '../text/width.js';
import { type Frame, localsOf, nameOfFrame } from './frames.js';
import type { Place } from './stop.js';

const LONGEST_LINE = 200;
const PREVIEW_WIDTH = 100;
const MOST_LOCALS = 12;

/** Minified code is one endless line, of which the part around the column is wanted. */
function shortened(text: string, column: number): string {
  if (text.length <= LONGEST_LINE) return text;
  const start = Math.max(0, column - LONGEST_LINE / 5);
  return `${start > 0 ? '…' : ''}${text.slice(start, start + LONGEST_LINE)}…`;
}

/** A line of source with `margin` lines on either side. Nothing when the source cannot be had. */
export function sourceRows({ file, line, column }: Location, margin: number): Row[] {
  const all = linesOfFile(file) ?? [];
  if (line > all.length) return [];
  const first = Math.max(1, line - margin);
  const lines = all.slice(first - 1, line + margin);
  while (first + lines.length - 1 > line && lines.at(-1)?.trim() === '') lines.pop();
  const indent = Math.min(...lines.filter((text) => text.trim()).map((text) => text.search(/\S/)));
  const shown = lines.map((text, index) => shortened(text.slice(indent), first + index === line ? column : 0));
  return numberedSource(shown, first, margin > 0 ? line : undefined).map((row) => [spaces(margin > 0 ? 2 : 4), ...row]);
}

function localRows(frame: Frame, columns: number): Row[] {
  if (frame.note) return [[spaces(4), span(frame.note, 'dim')]];
  const locals = localsOf(frame);
  const shown = locals.slice(0, MOST_LOCALS);
  const width = 4 + Math.max(0, ...shown.map(({ name }) => widthOfText(name)));
  const room = Math.max(10, Math.min(PREVIEW_WIDTH, columns - width - 2));
  const rows = shown.map(({ name, reading }) => [
    ...padStart([span(name, 'name')], width),
    span(': '),
    ...(reading.state === 'value' ? highlightLine(previewOf(reading.value, room)) : [span('(no value yet)', 'dim')]),
  ]);
  const rest = locals.length - shown.length;
  return rest > 0 ? [...rows, [spaces(4), span(`… ${countOf(rest, 'more variable')} · :whos`, 'dim')]] : rows;
}

/** A frame's name and place, the source there, and its locals. */
export function frameRows(frame: Frame, index: number, layout: { margin: number; columns: number }): Row[] {
  return [
    [
      span(`#${index} `, 'dim'),
      span(nameOfFrame(frame), 'heading'),
      span(`  ${formatLocation(frame.location)}`, 'dim'),
    ],
    ...sourceRows(frame.location, layout.margin),
    ...(layout.margin > 0 && localsOf(frame).length > 0 ? [[span('  Locals', 'dim')]] : []),
    ...localRows(frame, layout.columns),
  ];
}

/** One row a frame, with an arrow at the current one. */
export function stackRows({ stop, index: current }: Place): Row[] {
  const table = stop.frames.map((frame, index) => [
    [span(`${index === current ? '▸' : ' '} #${index}`, index === current ? 'strong' : 'dim')],
    [span(nameOfFrame(frame), index === current ? 'strong' : 'callable')],
    [span(formatLocation(frame.location), 'dim')],
    highlightLine(sourceLine(frame.location)),
  ]);
  return alignColumns(table);
}

function sourceLine({ file, line, column }: Location): string {
  return shortened(linesOfFile(file)?.[line - 1] ?? '', column).trim();
}
