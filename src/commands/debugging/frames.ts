import type { Command } from '../command.js';
import { currentPlace } from './place.js';

export const frames: Command = {
  name: 'frames',
  usage: '',
  summary: 'List the stack, at a breakpoint or after :debug',
  help: "The innermost frame comes first. Node's own frames are left out.",
  example: ':frames',
  takes: 'words',
  async run({ session }) {
    const place = await currentPlace(session);
    const { stackRows } = await import('../../debug/frame-rows.js');
    const { writeCut } = await import('../../debug/show-frames.js');
    writeCut(session.terminal, stackRows(place));
  },
};
