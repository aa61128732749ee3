import type { Command } from '../command.js';

export const doc: Command = {
  name: 'doc',
  usage: '[EXPR | "MODULE" | modules]',
  summary: 'Show the signatures and documentation of a value or a module (also: x?)',
  help:
    'A function shows every overload, with its parameters, examples and location. A class, an instance or a module ' +
    'also lists its members. A name in quotes is a module, which is imported. `:doc modules` lists those that can be.',
  example: ':doc fs.readFileSync',
  takes: 'expression',
  run: async (call) => (await import('./run/doc.js')).showDoc(call),
};
