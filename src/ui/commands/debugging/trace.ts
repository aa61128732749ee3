import { errorRows } from '../../panel/errors.js';
import type { Command } from '../command.js';

export const trace: Command = {
  name: 'trace',
  usage: '[ERROR]',
  summary: 'Show each frame of the last error with its source line',
  help: "Follows source maps, causes and aggregated errors. Node's own frames are left out.",
  example: ':trace',
  takes: 'expression',
  async run({ terminal, agent, text, subject }) {
    terminal.write(errorRows(await agent.frames.trace(text ? await subject() : undefined), terminal.columns));
  },
};
