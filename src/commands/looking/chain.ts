import { holderOf } from '../../describe/chain.js';
import { type Link, locationOfLink } from '../../describe/index.js';
import { keyName } from '../../describe/keys.js';
import { drawPanel } from '../../panel/draw.js';
import { alignColumns } from '../../text/columns.js';
import { countOf } from '../../text/count.js';
import { formatLocation } from '../../text/path.js';
import { type Row, span } from '../../text/row.js';
import type { Command } from '../command.js';
import { viewFor } from '../show.js';

const MOST_NAMED = 30;

function cellsOf(link: Link, depth: number): Row[] {
  const holder = holderOf(link);
  const keys = holder ? Reflect.ownKeys(holder).filter((key) => key !== 'constructor') : [];
  const location = locationOfLink(link);
  const names = keys.slice(0, MOST_NAMED).map(keyName).join(' ') + (keys.length > MOST_NAMED ? ' …' : '');
  return [
    [span(depth > 0 ? '< ' : '  ', 'dim'), span(link.name, 'type')],
    [span(location ? formatLocation(location) : '', 'dim')],
    [span(holder ? countOf(keys.length, 'member') : 'revoked'), span(names && `: ${names}`, 'dim')],
  ];
}

export const chainCommand: Command = {
  name: 'chain',
  usage: '[EXPR]',
  summary: "List a value's prototypes, nearest first",
  help: 'Each line tells where the class is defined, and which members its prototype has.',
  example: ':chain process.stdout',
  takes: 'expression',
  async run({ session, subject }) {
    const { value, name } = await subject();
    const { chain, type, notes } = viewFor(session, value, {});
    const table = chain.map(cellsOf);
    const hasLocations = table.some(([, location]) => location?.[0]?.text);
    const links = alignColumns(table.map((cells) => cells.filter((_, column) => hasLocations || column !== 1)));
    const remarks = notes
      .filter((note) => note.includes('prototype'))
      .map((note) => [span(`Note: ${note}`, 'warning')]);
    await drawPanel(session.terminal, {
      title: [span('Prototype chain of '), span(name && name !== '_' ? name : type, 'strong')],
      rows: links.length + remarks.length > 0 ? [...links, ...remarks] : [[span('It has no prototype', 'dim')]],
    });
  },
};
