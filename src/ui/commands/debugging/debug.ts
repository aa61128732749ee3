import { Refusal } from '../../../protocol/steps.js';
import { countOf } from '../../../text/count.js';
import { glyphs } from '../../../text/row.js';
import { errorRows } from '../../panel/errors.js';
import type { Command } from '../command.js';
import { showBrief } from '../show.js';
import { showFrame, showHint } from './frame.js';
import { writeCut } from './stop.js';

const MOST_SHOWN = 5;

export const debug: Command = {
  name: 'debug',
  usage: 'EXPR',
  summary: 'Run code and, if it throws, enter the frames as they were at the throw',
  help: 'A promise or thenable is waited for, and so are timers, for 3 seconds. Typed code then sees the variables of the frame, until :continue.',
  example: ':debug parse(text)',
  takes: 'expression',
  async run(call) {
    const { terminal, agent, text } = call;
    if (text === '') throw new Refusal(`Give the code to run, as in ${debug.example}`);
    const result = await call.runCode(() => agent.frames.debug(text));
    if (!('error' in result)) {
      if (result.subject && !call.isQuiet) await showBrief(call, result.subject);
      return;
    }
    terminal.writeError(errorRows(result.error));
    const { length } = (await agent.frames.stack()).frames;
    for (let index = 0; index < Math.min(length, MOST_SHOWN); index++) await showFrame(call, index, index === 0);
    if (length > MOST_SHOWN)
      writeCut(terminal, [[glyphs(`… ${countOf(length - MOST_SHOWN, 'more frame')} · :frames`)]]);
    showHint(terminal, ':frames :up :down move · :whos lists variables · :continue leaves');
    // The input has failed, and all has been said.
    throw new Refusal('');
  },
};
