import type { Command } from '../command.js';

export const source: Command = {
  name: 'source',
  usage: '[EXPR]',
  summary: "Show the source of a function, a class or an instance's class (also: x??)",
  help: 'Source maps are followed to the original file. A module shows its whole file, and a getter its own source.',
  example: ':source path.join',
  takes: 'expression',
  run: async (call) => (await import('./run/source.js')).showSource(call),
};
