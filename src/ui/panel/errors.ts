import type { ErrorReport, FrameReport, SourceLines, Stack, ThrownValue, TracedCall } from '../../protocol/frames.js';
import type { Location } from '../../protocol/report.js';
import { alignColumns } from '../../text/columns.js';
import { countOf } from '../../text/count.js';
import { highlightLine, numberedSource } from '../../text/highlight.js';
import { formatLocation } from '../../text/path.js';
import { glyphs, type Row, rowsOf, span } from '../../text/row.js';
import { padStart, spaces, truncate, widthOf, widthOfText } from '../../text/width.js';
import { belowRow } from './member-rows.js';

// The rows of thrown values, and of the frames that they were thrown in.

const EXCERPT_MARGIN = 36;

/** The line that a typed syntax error is in, and a caret under the place. */
function excerptRows({ text: line, column }: NonNullable<ThrownValue['excerpt']>): Row[] {
  const text = line.replaceAll('\t', ' ');
  const [start, end] = [Math.max(0, column - EXCERPT_MARGIN), column + EXCERPT_MARGIN];
  const lead = glyphs(start > 0 ? '  …' : '  ');
  return [
    [lead, ...highlightLine(text.slice(start, end)), glyphs(end < text.length ? '…' : '')],
    [spaces(widthOf([lead, span(text.slice(start, column))])), span('^', 'error')],
  ];
}

function headingRows({ label, name, text, excerpt }: ThrownValue): Row[] {
  const lead = label ? [span(`${label}: `, 'dim')] : [];
  if (name === undefined) return [[...(label ? lead : [span('Uncaught ', 'error')]), ...highlightLine(text)]];
  const [first = [], ...rest] = rowsOf(text);
  return [
    [...lead, span(`${name}${text ? ': ' : ''}`, 'error'), ...first],
    ...rest,
    ...(excerpt ? excerptRows(excerpt) : []),
  ];
}

/** With lines around it, the line itself gets an arrow. */
function sourceRows({ lines, firstLine }: SourceLines, { line }: Location, hasMargin: boolean): Row[] {
  return numberedSource(lines, firstLine, hasMargin ? line : undefined).map((row) => [
    spaces(hasMargin ? 2 : 4),
    ...row,
  ]);
}

function tracedRows(calls: TracedCall[]): Row[] {
  if (calls.length === 0) return [[span('  Its stack has no frames in your code.', 'dim')]];
  return calls.flatMap(({ name, location, repeats, source }, index) => [
    [
      span('  at ', 'dim'),
      span(name, 'callable'),
      span(`  ${location ? formatLocation(location) : 'built in'}${repeats}`, 'dim'),
    ],
    ...(source && location ? sourceRows(source, location, index === 0) : []),
  ]);
}

/** A thrown value and its causes. Only the source lines of a trace are cut to `columns`. */
export function errorRows({ thrown, hasMoreCauses, advice }: ErrorReport, columns = Infinity): Row[] {
  return [
    ...thrown.flatMap((value) => [
      ...headingRows(value),
      ...(value.fields ?? []).map(belowRow),
      ...value.stack.map((line) => [span(line, 'dim')]),
      ...(value.calls ? tracedRows(value.calls).map((row) => truncate(row, columns)) : []),
    ]),
    ...(hasMoreCauses ? [[glyphs('… and more causes')]] : []),
    ...(advice ? rowsOf(advice, 'dim') : []),
  ];
}

/** A frame's variables. `*` marks those that the last step changed. */
export function localRows(locals: (FrameReport['locals'][number] & { isChanged?: boolean })[], total: number): Row[] {
  const width = 1 + Math.max(0, ...locals.map(({ name }) => widthOfText(name)));
  const rows = locals.map(({ name, preview, isChanged }) => [
    isChanged ? span('  *', 'warning') : spaces(3),
    ...padStart([span(name, isChanged ? 'warning' : 'name')], width),
    span(': '),
    ...(preview === undefined ? [span('(no value yet)', 'dim')] : highlightLine(preview)),
  ]);
  const rest = total - locals.length;
  return rest > 0 ? [...rows, [spaces(4), glyphs(`… ${countOf(rest, 'more variable')} · :whos`)]] : rows;
}

/** A frame's name and place, the source there, and its locals. */
export function frameRows(frame: FrameReport, hasMargin: boolean): Row[] {
  const { index, name, location, source, locals, totalLocals, note } = frame;
  return [
    [span(`#${index} `, 'dim'), span(name, 'heading'), span(`  ${formatLocation(location)}`, 'dim')],
    ...sourceRows(source, location, hasMargin),
    ...(hasMargin && totalLocals > 0 ? [[span('  Locals', 'dim')]] : []),
    ...(note ? [[spaces(4), span(note, 'dim')]] : localRows(locals, totalLocals)),
  ];
}

/** One row a frame, with an arrow at the current one. */
export function stackRows({ frames, current }: Stack): Row[] {
  return alignColumns(
    frames.map(({ name, location, line }, index) => [
      [glyphs(`${index === current ? '▸' : ' '} #${index}`, index === current ? 'strong' : 'dim')],
      [span(name, index === current ? 'strong' : 'callable')],
      [span(formatLocation(location), 'dim')],
      highlightLine(line),
    ]),
  );
}
