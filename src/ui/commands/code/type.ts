import { highlight } from '../../../text/highlight.js';
import { span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import { progressLine } from '../../terminal/terminal.js';
import type { Command } from '../command.js';
import { limited } from '../show.js';

const MS_BETWEEN_TICKS = 100;

export const type: Command = {
  name: 'type',
  usage: '[EXPR]',
  summary: "Show an expression's static type, and run nothing",
  help:
    'TypeScript works it out from what you have typed, from the declarations of Node and of packages, and from ' +
    'the values that variables hold. The first question takes a few seconds.',
  example: ":type await fs.promises.readFile('a.txt', 'utf8')",
  takes: 'expression',
  async run({ terminal, agent, text }) {
    const { page } = await import('../../explorer/pager.js');
    const show = progressLine(terminal);
    const ticks = setInterval(show, MS_BETWEEN_TICKS, 'Loading types');
    const { lines, doubt } = await agent.assist.typeOf(text || '_', limited(terminal.columns)).finally(() => {
      clearInterval(ticks);
      show(undefined);
    });
    const rows = [...highlight(lines.join('\n')), ...(doubt ? [[span(doubt, 'warning')]] : [])];
    await page(
      terminal,
      rows.flatMap((row) => wrap(row, terminal.columns, 4)),
    );
  },
};
