import { countOf } from '../../../text/count.js';
import { span } from '../../../text/row.js';
import { drawPanel, innerWidth } from '../../panel/draw.js';
import { summaryRows } from '../../panel/summary-rows.js';
import { preferencesOf } from '../../settings/settings.js';
import type { Command } from '../command.js';

export const summary: Command = {
  name: 'summary',
  usage: '[EXPR]',
  summary: 'Summarise each column of a table, or a list',
  help:
    'Numbers and dates give their min, median, mean and max, and a histogram. Other values give how many are ' +
    'distinct, and the commonest. null, undefined, NaN and absent cells count as missing.',
  example: ':summary sales',
  takes: 'expression',
  async run({ terminal, settings, agent, subject }) {
    const table = await subject();
    const { rows, columns, unlisted } = await agent.columns.summary(table);
    const name = table.name && table.name !== '_' ? [span(table.name, 'strong'), span(': ')] : [];
    await drawPanel(terminal, {
      title: [...name, span(`${countOf(rows, 'row')}, ${countOf(columns.length + unlisted, 'column')}`)],
      rows: summaryRows(columns, innerWidth(terminal), preferencesOf(settings).digits),
      footer: unlisted > 0 ? [span(countOf(unlisted, 'more column'), 'dim')] : undefined,
    });
  },
};
