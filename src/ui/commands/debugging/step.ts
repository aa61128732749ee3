import { Refusal } from '../../../protocol/steps.js';
import type { Step } from '../../../protocol/stops.js';
import type { Call, Command } from '../command.js';
import { debuggingOf } from './debugger.js';

async function take(call: Call, step: Step): Promise<void> {
  const { debugger: state, stops, stop } = debuggingOf(call, step.kind);
  if (!stop) throw new Refusal('The program is running. :break or :pause stops it.');
  if (stop.reason.kind === 'uncaught') throw new Refusal('The error has left these frames. :continue lets it go on.');
  if (step.kind !== 'until' && call.text !== '') throw new Refusal(`:${step.kind} takes no argument.`);
  await stops.planStep(step);
  if (step.kind !== 'until') state.repeated = `:${step.kind}${call.options.all ? ' --all' : ''}`;
  stop.resume(true);
}

const REPEATS = 'Enter on an empty line repeats it.';

export const step: Command = {
  name: 'step',
  aliases: ['s'],
  usage: '',
  summary: 'Run to the next statement, and into a call',
  help: `It crosses \`await\`, and passes over Node's own code and node_modules. ${REPEATS}`,
  example: ':step',
  options: [{ name: 'all', help: "Also step into node_modules and Node's own code" }],
  takes: 'words',
  run: (call) => take(call, { kind: 'step', entersAll: call.options.all === true }),
};

export const next: Command = {
  name: 'next',
  aliases: ['n'],
  usage: '',
  summary: 'Run to the next statement of this function',
  help: `It crosses \`await\`. ${REPEATS}`,
  example: ':next',
  takes: 'words',
  run: (call) => take(call, { kind: 'next' }),
};

export const finish: Command = {
  name: 'finish',
  usage: '',
  summary: 'Run until this function returns, and show the value',
  help: REPEATS,
  example: ':finish',
  takes: 'words',
  run: (call) => take(call, { kind: 'finish' }),
};

export const until: Command = {
  name: 'until',
  usage: 'LINE',
  summary: 'Run to a line of this function, or until it returns',
  example: ':until 14',
  takes: 'words',
  run(call) {
    debuggingOf(call, 'until');
    if (!/^[1-9]\d*$/.test(call.text)) throw new Refusal(`Give a line number, as in ${until.example}`);
    return take(call, { kind: 'until', line: Number(call.text) });
  },
};

export const pause: Command = {
  name: 'pause',
  usage: '',
  summary: 'Stop the running program',
  example: ':pause',
  takes: 'words',
  async run(call) {
    const { stops, stop } = debuggingOf(call, 'pause');
    if (stop) throw new Refusal('The program is stopped already.');
    await stops.pause();
  },
};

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
