import type { Command } from '../command.js';
import { LIST_OPTIONS, listMembers } from './member-list.js';

export const methodsCommand: Command = {
  name: 'methods',
  usage: '[EXPR]',
  summary: "List a value's methods, with their signatures",
  example: ':methods --grep ^set new Date()',
  options: LIST_OPTIONS,
  takes: 'expression',
  run: (call) => listMembers('methods', call),
};
