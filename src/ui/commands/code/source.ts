import { numberedSource } from '../../../text/highlight.js';
import { formatLocation } from '../../../text/path.js';
import { span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import type { Command } from '../command.js';

/** A line that wraps goes on to the right of the line numbers. */
const CONTINUATION_INDENT = 6;

export const source: Command = {
  name: 'source',
  usage: '[EXPR]',
  summary: "Show the source of a function, a class or an instance's class (also: x??)",
  help: 'Source maps are followed to the original file. A module shows its whole file, and a getter its own source.',
  example: ':source path.join',
  takes: 'expression',
  async run({ terminal, agent, text, subject, runCode }) {
    if (text === '') await subject();
    const { location, firstLine, lines } = await runCode(() => agent.code.source(text));
    const heading = location ? [[span(formatLocation(location), 'dim')]] : [];
    const margin = String(firstLine + lines.length - 1).length + CONTINUATION_INDENT;
    const rows = numberedSource(lines, firstLine).flatMap((row) => wrap(row, terminal.columns, margin));
    await (await import('../../explorer/pager.js')).page(terminal, [...heading, ...rows]);
  },
};
