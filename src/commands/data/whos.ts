import type { Command } from '../command.js';

export const whos: Command = {
  name: 'whos',
  usage: '[PATTERN]',
  summary: 'List your variables with their size, bytes and class',
  help:
    'PATTERN picks names: text, a wildcard such as `tmp*`, or a `/regex/`.\n' +
    'Bytes are exact for buffers and typed arrays. ~ marks an estimate, and + one that did not reach all of the value.',
  example: ':whos sales*',
  takes: 'words',
  run: async (call) => (await import('./run/whos.js')).listVariables(call),
};
