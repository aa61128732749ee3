import type { Command } from '../command.js';

export const diff: Command = {
  name: 'diff',
  usage: 'EXPR, EXPR',
  summary: 'Show what was added, removed or changed from one value to another',
  help: 'It compares members, entries, private fields and prototypes, to any depth.',
  example: ':diff before, after',
  takes: 'expression',
  options: [{ name: 'limit', value: 'COUNT', help: 'Stop after this many differences, and not 50' }],
  run: async (call) => (await import('./run/diff.js')).showDifferences(call),
};
