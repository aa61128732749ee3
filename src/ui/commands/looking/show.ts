import { Refusal } from '../../../protocol/steps.js';
import { span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import type { Command } from '../command.js';
import { changeSetting } from '../session/set.js';
import { briefRequest, drawBrief } from '../show.js';

export const show: Command = {
  name: 'show',
  usage: '[EXPR]',
  summary: 'Let a value describe itself, with no guard',
  help: "Runs the value's inspect hook, or its `toJSON`, and its getters, once each, and those of the values inside it. They may change things.",
  example: ':show new Response("ok")',
  options: [{ name: 'always', help: "Trust the value's package from now on. `:set trusted` lists those" }],
  takes: 'expression',
  async run(call) {
    const { terminal, settings, agent, options } = call;
    const value = await call.subject();
    const display = settings.display === 'line' ? 'auto' : settings.display;
    const request = { ...briefRequest(call), display, isUnguarded: true };
    const brief = await call.runCode(() => agent.values.brief(value, request));
    await drawBrief(terminal, value, brief, settings);
    if (!options.always) return;
    if (!brief.package) {
      throw new Refusal(
        'This value comes from no package, so there is none to trust. For a class of your own, use addViewer.',
      );
    }
    await changeSetting(call, 'trusted', [...new Set([...settings.trusted, brief.package])]);
    const told = `The hooks, toJSON methods and getters of ${brief.package} now run with no guard. :set trusted none undoes that.`;
    terminal.write(wrap([span(told, 'dim')], terminal.columns));
  },
};
