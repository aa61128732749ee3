import type { Chain } from '../../../protocol/values.js';
import { alignColumns } from '../../../text/columns.js';
import { countOf } from '../../../text/count.js';
import { formatLocation } from '../../../text/path.js';
import { type Row, span } from '../../../text/row.js';
import { drawPanel } from '../../panel/draw.js';
import type { Command } from '../command.js';

function cellsOf({ name, location, members }: Chain['links'][number], depth: number): Row[] {
  const names = members ? members.names.join(' ') + (members.total > members.names.length ? ' …' : '') : '';
  return [
    [span(depth > 0 ? '< ' : '  ', 'dim'), span(name, 'type')],
    [span(location ? formatLocation(location) : '', 'dim')],
    [span(members ? countOf(members.total, 'member') : 'revoked'), span(names && `: ${names}`, 'dim')],
  ];
}

export const chain: Command = {
  name: 'chain',
  usage: '[EXPR]',
  summary: "List a value's prototypes, nearest first",
  help: 'Each line tells where the class is defined, and which members its prototype has.',
  example: ':chain process.stdout',
  takes: 'expression',
  async run({ terminal, agent, subject }) {
    const value = await subject();
    const { links, type, notes } = await agent.values.chain(value);
    const hasLocations = links.some(({ location }) => location);
    const table = links.map(cellsOf).map((cells) => cells.filter((_, column) => hasLocations || column !== 1));
    const rows = [...alignColumns(table), ...notes.map((note) => [span(`Note: ${note}`, 'warning')])];
    await drawPanel(terminal, {
      title: [span('Prototype chain of '), span(value.name && value.name !== '_' ? value.name : type, 'strong')],
      rows: rows.length > 0 ? rows : [[span('It has no prototype', 'dim')]],
    });
  },
};
