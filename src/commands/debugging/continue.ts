import type { Command } from '../command.js';
import { currentPlace } from './place.js';

export const resume: Command = {
  name: 'continue',
  usage: '',
  summary: 'Resume from a breakpoint, or leave the frames of :debug',
  help: 'Ctrl-D does the same.',
  example: ':continue --all',
  options: [{ name: 'all', help: 'Also skip the breakpoints that are waiting, and all later ones' }],
  takes: 'words',
  async run({ session, options }) {
    const { stop } = await currentPlace(session);
    if (options.all) (await import('../../debug/skipping.js')).skipBreakpoints();
    if (stop.returnTo) session.scope = stop.returnTo;
    else session.close();
  },
};
