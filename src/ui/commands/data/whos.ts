import type { Bytes, VariableFacts } from '../../../protocol/analysis.js';
import { alignColumns } from '../../../text/columns.js';
import { countOf, formatCount } from '../../../text/count.js';
import { highlightLine } from '../../../text/highlight.js';
import { glyphs, type Row, span } from '../../../text/row.js';
import { padEnd, truncate, widthOf } from '../../../text/width.js';
import { drawPanel, innerWidth } from '../../panel/draw.js';
import type { Command } from '../command.js';

const WIDEST_COLUMN = 28;
const WIDEST_PREVIEW = 70;
const NARROWEST_PREVIEW = 10;

export function bytesText({ count, accuracy }: Bytes): string {
  if (accuracy === 'exact') return formatCount(count);
  return `~${formatCount(Math.round(Number(count.toPrecision(2))))}${accuracy === 'at-least' ? '+' : ''}`;
}

function cellsOf({ name, value }: VariableFacts): Row[] {
  if (!value) return [[span(name, 'strong')], [], [], []];
  const { shape, bytes, type } = value;
  return [
    [span(name, 'strong')],
    [span(shape.map(formatCount).join('×') || '1')],
    [span(bytesText(bytes))],
    [span(type, 'type')],
  ];
}

export const whos: Command = {
  name: 'whos',
  usage: '[PATTERN]',
  summary: 'List your variables with their size, bytes and class',
  help:
    'PATTERN picks names: text, a wildcard such as `tmp*`, or a `/regex/`.\n' +
    'Bytes are exact for buffers and typed arrays. ~ marks an estimate, and + one that did not reach all of the value.',
  example: ':whos sales*',
  takes: 'words',
  async run({ terminal, agent, text }) {
    const variables = await agent.analysis.variables(text.replace(/^(['"])(.*)\1$/, '$2'));
    if (variables.length === 0)
      return terminal.write([[span(text ? `No variable matches ${text}` : 'No variables yet', 'dim')]]);
    const columns = innerWidth(terminal);
    const headings = ['Name', 'Size', 'Bytes', 'Class'].map((heading) => [span(heading, 'heading')]);
    const widest = terminal.isTerminal ? Math.min(WIDEST_COLUMN, Math.max(12, Math.floor(columns / 3))) : Infinity;
    let rows = alignColumns([headings, ...variables.map(cellsOf)], ['left', 'right', 'right'], widest);
    const used = rows.reduce((most, row) => Math.max(most, widthOf(row)), 0) + 2;
    const room = Math.min(WIDEST_PREVIEW, columns - used);
    if (room >= NARROWEST_PREVIEW) {
      const names = variables.map(({ name }) => name);
      const previews = await agent.analysis.previewVariables(names, room);
      const last = [[span('Value', 'heading')], ...previews.map((preview) => truncate(highlightLine(preview), room))];
      rows = rows.map((row, index) => [...padEnd(row, used), ...(last[index] ?? [])]);
    }
    const firstOuter = variables.findIndex(({ isOuter }) => isOuter);
    if (firstOuter >= 0) rows.splice(firstOuter + 1, 0, [span('Outside the frame', 'heading')]);
    const label = await agent.evaluation.label();
    await drawPanel(terminal, {
      title: [span(label ? `Variables of ${label}` : 'Workspace', 'strong')],
      rows,
      footer: [glyphs(`${countOf(variables.length, 'variable')} · :inspect --workspace`)],
    });
  },
};
