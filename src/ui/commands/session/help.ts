import { type Row, span, splitLines } from '../../../text/row.js';
import { padEnd, spaces, widthOf, wrap } from '../../../text/width.js';
import { type Command, type CommandGroup, findCommand } from '../command.js';

const INDENT = 2;
/** Longer lines are hard to read, however wide the window is. */
const WIDEST_PROSE = 96;
const NARROWEST_TEXT = 24;
/** A longer term gets a line to itself, so that it does not squeeze every other text. */
const WIDEST_TERM = 20;

const SHORT_FOOTER = '`:help COMMAND` tells more.';
const FOOTER = [
  '`:help COMMAND` tells more. Without EXPR, a command takes the last value, `_`.',
  "`x;` shows nothing, `_error` is the last error, and `.help` lists Node's commands.",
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

/** The groups from `firstFolded` on only name their commands. */
function listRows(groups: CommandGroup[], width: number, firstFolded: number): Row[] {
  const column = columnAfter(groups.flatMap(({ commands }) => commands.map(usageRow)));
  return groups.flatMap(({ heading, commands }, index) => {
    const title = [span(heading, 'heading')];
    const names = commands.map(({ name }) => `:${name}`).join(' ');
    if (index >= firstFolded) return wrap([...title, spaces(INDENT), span(names, 'keyword')], width, INDENT);
    return [title, ...commands.flatMap((command) => entryRows(usageRow(command), command.summary, column, width))];
  });
}

/** Folds as few of the last groups as it takes to stay within `height`, so that the first commands stay in sight. */
export function overviewRows(groups: CommandGroup[], width: number, height = Infinity): Row[] {
  const footer = FOOTER.flatMap((line) => wrap(prose(line), width));
  let firstFolded = groups.length;
  while (firstFolded > 0 && listRows(groups, width, firstFolded).length + footer.length > height) firstFolded--;
  const list = listRows(groups, width, firstFolded);
  return [...list, ...(list.length + footer.length > height ? wrap(prose(SHORT_FOOTER), width) : footer)];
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

/** It is given the table that it is itself part of. */
export function helpOn(groups: () => CommandGroup[]): Command {
  const commands = (): Command[] => groups().flatMap((group) => group.commands);
  return {
    name: 'help',
    aliases: ['h'],
    usage: '[COMMAND]',
    summary: 'List the commands, or explain one',
    help: '`:NAME --help` does the same, and a lone `?` lists the commands.',
    example: ':help set',
    takes: 'words',
    complete: (words) => (words.length === 0 ? commands().map(({ name }) => name) : []),
    run({ terminal, text }) {
      if (text !== '')
        return terminal.write(commandRows(findCommand(text.replace(/^:/, ''), commands()), terminal.columns));
      // One row is left for the prompt.
      terminal.write(overviewRows(groups(), terminal.columns, terminal.rows - 1));
    },
  };
}
