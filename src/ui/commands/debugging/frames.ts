import { stackRows } from '../../panel/errors.js';
import type { Command } from '../command.js';
import { writeCut } from './stop.js';

export const frames: Command = {
  name: 'frames',
  usage: '',
  summary: 'List the stack, at a stop or after :debug',
  help: "The innermost frame comes first. Node's own frames are left out.",
  example: ':frames',
  takes: 'words',
  run: async ({ terminal, agent }) => writeCut(terminal, stackRows(await agent.frames.stack())),
};
