import { Refusal } from '../../../protocol/steps.js';
import type { Command } from '../command.js';
import { exploreRoot } from './inspect.js';

export const watch: Command = {
  name: 'watch',
  usage: 'EXPR',
  summary: 'Open the explorer on a value, and mark its changes as they happen',
  help: 'The expression is evaluated again four times a second, under the side-effect guard. One that the guard refuses runs once, and the value that it gave is watched. Off a terminal this prints the full panel.',
  example: ':watch process.env',
  takes: 'expression',
  async run(call) {
    if (call.text === '') throw new Refusal(':watch takes an expression, such as :watch cache');
    await exploreRoot(call, { ...(await call.subject()), followed: call.text }, false);
  },
};
