import { Refusal } from '../../../protocol/steps.js';
import type { Command } from '../command.js';

export const resume: Command = {
  name: 'continue',
  aliases: ['c'],
  usage: '',
  summary: 'Resume from a stop, or leave the frames of :debug',
  help: 'Ctrl-D does the same.',
  example: ':continue --all',
  options: [{ name: 'all', help: 'Also skip the breakpoints that are waiting, and all later ones' }],
  takes: 'words',
  async run({ agent, options, close, debugging }) {
    const skipsStops = options.all === true;
    if (debugging && !debugging.stop && !(await agent.evaluation.label())) throw new Refusal('The program is running.');
    if (!(await agent.frames.leave(skipsStops && !debugging))) return;
    if (!debugging?.stop) return close();
    debugging.debugger.skipsStops = skipsStops;
    debugging.stop.resume(false);
  },
};
