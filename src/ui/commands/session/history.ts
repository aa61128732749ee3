import { countOf } from '../../../text/count.js';
import { highlight } from '../../../text/highlight.js';
import { patternIn } from '../../../text/pattern.js';
import { glyphs, type Row, span } from '../../../text/row.js';
import type { Command } from '../command.js';

const LISTED = 20;

export const history: Command = {
  name: 'history',
  usage: '[PATTERN]',
  summary: 'List earlier inputs, or those that hold a text or match a /regular expression/',
  help: `It lists the last ${LISTED}, oldest first, with those of earlier sessions. A text matches in any case.`,
  example: ':history readFile',
  takes: 'words',
  options: [{ name: 'all', help: `not only the last ${LISTED}` }],
  async run({ terminal, text, options, earlierInputs }) {
    const [inputs, pattern] = [earlierInputs(), patternIn(text)];
    const found = inputs
      .map((input, index) => ({ input, number: index + 1 }))
      .filter(({ input }) => pattern.test(input));
    const listed = options.all ? found : found.slice(-LISTED);
    const digits = String(inputs.length).length;
    const rows: Row[] = listed.flatMap(({ input, number }) =>
      highlight(input).map((row, line) => [
        span(`${String(line === 0 ? number : '').padStart(digits)}  `, 'dim'),
        ...row,
      ]),
    );
    const left = found.length - listed.length;
    if (left > 0) rows.unshift([glyphs(`… ${countOf(left, 'earlier input')}, which --all lists`)]);
    if (found.length === 0) rows.push([span(text ? `No earlier input matches ${text}` : 'No earlier inputs', 'dim')]);
    const { page } = await import('../../explorer/pager.js');
    if (options.all) await page(terminal, rows);
    else terminal.write(rows);
  },
};
