import type { Command } from '../command.js';

export const inspectCommand: Command = {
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
  run: async (call) => (await import('../explore.js')).runInspect(call),
};
