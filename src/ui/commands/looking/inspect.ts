import type { Root } from '../../../protocol/pages.js';
import { Refusal } from '../../../protocol/steps.js';
import { loadInk } from '../../terminal/ink.js';
import type { Command } from '../command.js';
import { type Display, showFull } from '../show.js';

export async function exploreRoot(display: Omit<Display, 'settings'>, root: Root, all: boolean): Promise<void> {
  const { terminal, agent } = display;
  if (!terminal.isInteractive || !(await loadInk())) {
    return showFull(display, root === 'variables' ? await agent.values.variables() : root, all);
  }
  // The explorer has its own Ctrl-C and its own way to show progress.
  await (await import('../../explorer/index.js')).openExplorer(terminal, agent.watched({}), root, all);
}

export const inspect: Command = {
  name: 'inspect',
  aliases: ['i'],
  usage: '[EXPR]',
  summary: 'Walk through a value in the explorer',
  help: 'In the explorer, ? lists the keys and q returns to the prompt. Off a terminal this prints the full panel.',
  example: ':inspect process.versions',
  options: [
    { name: 'all', help: 'Also list what every object and function inherits' },
    { name: 'workspace', help: 'Explore all your variables' },
  ],
  takes: 'expression',
  async run(call) {
    const { options, text } = call;
    if (options.workspace && text !== '') throw new Refusal(':inspect takes an expression or --workspace, not both');
    await exploreRoot(call, options.workspace ? 'variables' : await call.subject(), options.all === true);
  },
};
