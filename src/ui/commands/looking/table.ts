import { drawPanel, innerWidth } from '../../panel/draw.js';
import { layOut } from '../../panel/layout.js';
import type { Command } from '../command.js';
import { panelWidth } from '../show.js';

export const table: Command = {
  name: 'table',
  usage: '[EXPR]',
  summary: 'Show a collection as a table, however ragged',
  help: 'Takes an array, a Map, a Set or an object, and makes a row of each item. It shows the first 100 rows.',
  example: ':table os.cpus().map((cpu) => cpu.times)',
  takes: 'expression',
  async run({ terminal, agent, subject }) {
    const value = await subject();
    const report = await agent.values.table(value, panelWidth(terminal));
    await drawPanel(terminal, layOut(report, { name: value.name, width: innerWidth(terminal), height: Infinity }));
  },
};
