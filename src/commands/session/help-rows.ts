import { type Row, span, splitLines } from '../../text/row.js';
import { padEnd, spaces, widthOf, wrap } from '../../text/width.js';
import type { Command } from '../command.js';
import { COMMAND_GROUPS } from '../table.js';

const INDENT = 2;
/** Longer lines are hard to read, however wide the window is. */
const WIDEST_PROSE = 96;
const NARROWEST_TEXT = 24;
/** A longer term gets a line to itself, so that it does not squeeze every other text. */
const WIDEST_TERM = 20;

const SHORTHANDS: [string, string][] = [
  ['x;', 'Run it and show nothing'],
  ['_  _error', 'The last value and the last error'],
  ['.help', "List Node's own commands, such as .editor and .exit"],
];

/** Text between backticks is something to type. */
function prose(text: string): Row {
  return text.split('`').map((part, index) => span(part, index % 2 === 1 ? 'keyword' : undefined));
}

function indented(row: Row, indent: number, width: number): Row[] {
  return wrap(row, width - indent).map((line) => [spaces(indent), ...line]);
}

/** A term, with its text beside it from `column` on, or under it in a narrow window. */
function entryRows(term: Row, text: string, column: number, width: number): Row[] {
  const head = [spaces(INDENT), ...term];
  if (width - column < NARROWEST_TEXT)
    return [...wrap(head, width, 2 * INDENT), ...indented(prose(text), 2 * INDENT, width)];
  if (widthOf(head) >= column) return [head, ...indented(prose(text), column, width)];
  return wrap(prose(text), width - column).map((line, index) => [...padEnd(index === 0 ? head : [], column), ...line]);
}

function columnAfter(terms: Row[]): number {
  return INDENT + Math.min(WIDEST_TERM, Math.max(...terms.map(widthOf))) + 2;
}

function usageRow({ name, usage }: Command): Row {
  return [span(`:${name}`, 'keyword'), span(usage && ` ${usage}`, 'dim')];
}

export function overviewRows(width: number): Row[] {
  const groups = COMMAND_GROUPS.filter(({ commands }) => commands.length > 0);
  const column = columnAfter(groups.flatMap(({ commands }) => commands.map(usageRow)));
  return [
    ...groups.flatMap(({ heading, commands }) => [
      [span(heading, 'heading')],
      ...commands.flatMap((command) => entryRows(usageRow(command), command.summary, column, width)),
    ]),
    ...SHORTHANDS.flatMap(([typed, text]) => entryRows([span(typed, 'keyword')], text, column, width)),
    ...wrap([span('Without EXPR, a command takes the last value. :help COMMAND tells more.', 'dim')], width),
  ];
}

export function commandRows(command: Command, windowWidth: number): Row[] {
  const { aliases = [], options = [], summary, help = '', example } = command;
  const width = Math.min(windowWidth, WIDEST_PROSE);
  const terms = options.map(({ name, value }) => [span(`--${name}`, 'keyword'), span(value ? ` ${value}` : '', 'dim')]);
  const others = aliases.length > 0 ? `   also :${aliases.join(', :')}` : '';
  return [
    ...wrap([...usageRow(command), span(others, 'dim')], width, INDENT),
    ...[`${summary}.`, ...(help ? splitLines(help) : [])].flatMap((line) => indented(prose(line), INDENT, width)),
    ...(options.length > 0 ? [[span('Options', 'heading')]] : []),
    ...options.flatMap((option, index) => entryRows(terms[index] ?? [], option.help, columnAfter(terms), width)),
    [span('Example', 'heading')],
    ...indented([span(example)], INDENT, width),
  ];
}
