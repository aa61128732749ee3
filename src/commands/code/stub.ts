import type { Command } from '../command.js';

export const stub: Command = {
  name: 'stub',
  usage: '[CLASS]',
  summary: 'Print a subclass that overrides each method and calls super',
  help: 'The output is JavaScript. A signature that has types stands in a comment above its method.',
  example: ':stub events.EventEmitter',
  takes: 'expression',
  run: async (call) => (await import('./run/stub.js')).showStub(call),
};
