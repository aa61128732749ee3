import { Refusal } from '../../../protocol/steps.js';
import { formatBytes } from '../../../text/count.js';
import { glyphs, span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import type { Command } from '../command.js';
import { PATH } from '../options.js';
import { remarkRows } from './load.js';

export const save: Command = {
  name: 'save',
  usage: 'FILE [EXPR]',
  summary: 'Write a value as CSV, TSV, JSON or JSON Lines, or your variables as .objscope',
  help:
    'The extension picks the format, and `:load` reads each of them back. What a file cannot keep as it is, is said.\n' +
    '`:save day.objscope` writes all your variables, with their Maps, Sets, Dates, typed arrays and cycles. ' +
    'Names or patterns after the file pick some, as for `:clear`.',
  example: ':save big.csv sales.filter((row) => row.units > 5)',
  takes: 'file-then-expression',
  options: [
    { name: 'force', help: 'replace the file if it exists' },
    { name: 'raw', help: "put no ' before a cell that a spreadsheet would run as a formula" },
  ],
  async run({ terminal, agent, runCode, text, options }) {
    const path = PATH.exec(text)?.[0];
    if (!path) throw new Refusal(':save needs a file, as in :save out.csv rows or :save day.objscope');
    const [target, rest] = [{ path, mayReplace: !!options.force }, text.slice(path.length).trim()];
    const isOfValue = (await agent.files.formatToSave(target)) !== 'objscope';
    const subject = isOfValue ? await runCode(() => agent.evaluation.subject(rest)) : undefined;
    if (isOfValue && !subject)
      throw new Refusal('There is no last value yet. Give an expression, as in :save out.csv rows');
    const saved = await agent.files.save({ ...target, subject, patterns: rest, isRaw: !!options.raw });
    const line = [
      span(`Saved ${saved.summary} to `),
      span(saved.file, 'strong'),
      glyphs(` · ${formatBytes(saved.bytes)}`),
    ];
    terminal.write([...wrap(line, terminal.columns, 2), ...remarkRows(saved, terminal.columns)]);
  },
};
