import type { Command } from '../command.js';

export const instances: Command = {
  name: 'instances',
  usage: '[CLASS]',
  summary: 'List the live instances of a class, and leave them in _',
  help: 'Instances of subclasses count. It runs a full garbage collection, which takes seconds on a large heap.',
  example: ':instances net.Socket',
  takes: 'expression',
  run: async (call) => (await import('./run/instances.js')).showInstances(call),
};
