import { isClass } from '../../../describe/classes.js';
import { typeOf } from '../../../describe/index.js';
import type { Variable } from '../../../evaluate/scope.js';
import { drawPanel, innerWidth } from '../../../panel/draw.js';
import { alignColumns } from '../../../text/columns.js';
import { countOf, formatCount } from '../../../text/count.js';
import { highlightLine } from '../../../text/highlight.js';
import { type Row, span } from '../../../text/row.js';
import { padEnd, truncate, widthOf } from '../../../text/width.js';
import { type Bytes, bytesIn } from '../../../workspace/bytes.js';
import { namePatternIn } from '../../../workspace/pattern.js';
import { Reader } from '../../../workspace/reader.js';
import { shapeOf } from '../../../workspace/shape.js';
import { type Call, CommandError } from '../../command.js';

const WIDEST_COLUMN = 28;
const WIDEST_PREVIEW = 70;
const NARROWEST_PREVIEW = 10;

function bytesText({ count, accuracy }: Bytes): string {
  if (accuracy === 'exact') return formatCount(count);
  return `~${formatCount(Math.round(Number(count.toPrecision(2))))}${accuracy === 'at-least' ? '+' : ''}`;
}

function cellsOf({ name, reading }: Variable, reader: Reader): Row[] {
  if (reading.state !== 'value') return [[span(name, 'strong')], [], [], []];
  const { value } = reading;
  return [
    [span(name, 'strong')],
    [span(shapeOf(value, reader).map(formatCount).join('×') || '1')],
    [span(bytesText(bytesIn(value, reader)))],
    [span(isClass(value) ? 'class' : typeOf(value), 'type')],
  ];
}

function chosenBy({ text, session }: Call): Variable[] {
  let pattern: RegExp;
  try {
    pattern = namePatternIn(text.replace(/^(['"])(.*)\1$/, '$2'));
  } catch (error) {
    throw new CommandError((error as Error).message);
  }
  const folded = ({ name, isOuter }: Variable): string => `${isOuter ? 1 : 0}${name.toLowerCase()} ${name}`;
  const chosen = session.scope.variables().filter(({ name }) => pattern.test(name));
  return chosen.sort((a, b) => (folded(a) < folded(b) ? -1 : 1));
}

export async function listVariables(call: Call): Promise<void> {
  const { terminal, scope, settings } = call.session;
  const variables = chosenBy(call);
  if (variables.length === 0) {
    terminal.write([[span(call.text ? `No variable matches ${call.text}` : 'No variables yet', 'dim')]]);
    return;
  }
  const reader = new Reader(settings.private === 'on');
  const headings = ['Name', 'Size', 'Bytes', 'Class'].map((heading) => [span(heading, 'heading')]);
  const cells = [headings, ...variables.map((variable) => cellsOf(variable, reader))];
  const columns = innerWidth(terminal);
  const facts = alignColumns(
    cells,
    ['left', 'right', 'right'],
    terminal.isTerminal ? Math.min(WIDEST_COLUMN, Math.max(12, Math.floor(columns / 3))) : Infinity,
  );
  const used = facts.reduce((widest, row) => Math.max(widest, widthOf(row)), 0) + 2;
  const room = Math.min(WIDEST_PREVIEW, columns - used);
  const previewAt = (index: number): Row => {
    const variable = variables[index - 1];
    return variable
      ? truncate(highlightLine(reader.preview(variable.reading, room)), room)
      : [span('Value', 'heading')];
  };
  const rows =
    room < NARROWEST_PREVIEW ? facts : facts.map((row, index) => [...padEnd(row, used), ...previewAt(index)]);
  const firstOuter = variables.findIndex(({ isOuter }) => isOuter);
  if (firstOuter >= 0) rows.splice(firstOuter + 1, 0, [span('From the prompt', 'heading')]);
  await drawPanel(terminal, {
    title: [span(scope.label ? `Variables of ${scope.label}` : 'Workspace', 'strong')],
    rows,
    footer: [span(`${countOf(variables.length, 'variable')} · :inspect --workspace`, 'dim')],
  });
}
