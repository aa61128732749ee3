import type { Command } from '../command.js';

export const find: Command = {
  name: 'find',
  usage: 'PATTERN [EXPR]',
  summary: 'Search names and values through a value, or through all variables',
  help:
    'PATTERN is text, which matches anywhere and in any case, or a `/regex/`. Put text with spaces in quotes.\n' +
    'The nearest matches come first, each with a path that evaluates to it.',
  example: ':find timeout config',
  takes: 'word-then-expression',
  options: [{ name: 'limit', value: 'COUNT', help: 'Stop after this many matches, and not 50' }],
  run: async (call) => (await import('./run/find.js')).showMatches(call),
};
