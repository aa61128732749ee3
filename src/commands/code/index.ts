import type { Command } from '../command.js';

const doc: Command = {
  name: 'doc',
  usage: '[EXPR | "MODULE" | modules]',
  summary: 'Show the signatures and documentation of a value or a module (also: x?)',
  help:
    'A function shows every overload, with its parameters, examples and location. A class, an instance or a module ' +
    'also lists its members. A name in quotes is a module, which is imported. `:doc modules` lists those that can be.',
  example: ':doc fs.readFileSync',
  takes: 'expression',
  run: async (call) => (await import('./doc.js')).showDoc(call),
};

const source: Command = {
  name: 'source',
  usage: '[EXPR]',
  summary: "Show the source of a function, a class or an instance's class (also: x??)",
  help: 'Source maps are followed to the original file. A module shows its whole file, and a getter its own source.',
  example: ':source path.join',
  takes: 'expression',
  run: async (call) => (await import('./source.js')).showSource(call),
};

const edit: Command = {
  name: 'edit',
  usage: '[EXPR]',
  summary: 'Open the source of a function or a class in $VISUAL or $EDITOR',
  help: 'The running code does not change. Use :load to evaluate the file again.',
  example: ':edit shapes.Circle',
  takes: 'expression',
  run: async (call) => (await import('./source.js')).editSource(call),
};

const stub: Command = {
  name: 'stub',
  usage: '[CLASS]',
  summary: 'Print a subclass that overrides each method and calls super',
  help: 'The output is JavaScript. A signature that has types stands in a comment above its method.',
  example: ':stub events.EventEmitter',
  takes: 'expression',
  run: async (call) => (await import('./stub.js')).showStub(call),
};

export const codeCommands: Command[] = [doc, source, edit, stub];
