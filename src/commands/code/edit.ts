import type { Command } from '../command.js';

export const edit: Command = {
  name: 'edit',
  usage: '[EXPR]',
  summary: 'Open the source of a function or a class in $VISUAL or $EDITOR',
  help: 'The running code does not change. Use :load to evaluate the file again.',
  example: ':edit shapes.Circle',
  takes: 'expression',
  run: async (call) => (await import('./run/source.js')).editSource(call),
};
