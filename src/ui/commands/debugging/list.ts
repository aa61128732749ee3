import { Refusal } from '../../../protocol/steps.js';
import { numberedSource } from '../../../text/highlight.js';
import { formatLocation } from '../../../text/path.js';
import { span } from '../../../text/row.js';
import type { Command } from '../command.js';
import { writeCut } from './stop.js';

const WIDEST_MARGIN = 10;

export const list: Command = {
  name: 'list',
  usage: '[LINE]',
  summary: "Show the source around the frame's line, or around LINE",
  example: ':list 40',
  takes: 'words',
  async run({ terminal, agent, text }) {
    if (!/^([1-9]\d*)?$/.test(text)) throw new Refusal(`Expected a line number, and got ${text}.`);
    const { current } = await agent.frames.stack();
    const margin = Math.max(1, Math.min(WIDEST_MARGIN, Math.floor(terminal.rows / 2) - 2));
    const { location, source } = await agent.frames.frame(current, { margin, line: Number(text) || undefined });
    if (source.lines.length === 0)
      throw new Refusal(text ? `The file has no line ${text}.` : 'The source cannot be read.');
    const rows = numberedSource(source.lines, source.firstLine, location.line);
    writeCut(terminal, [[span(formatLocation(location), 'dim')], ...rows]);
  },
};
