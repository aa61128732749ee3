import type { Command } from '../command.js';
import { LIST_OPTIONS, listMembers } from './member-list.js';

export const propsCommand: Command = {
  name: 'props',
  usage: '[EXPR]',
  summary: "List a value's attributes",
  example: ':props --grep id process',
  options: LIST_OPTIONS,
  takes: 'expression',
  run: (call) => listMembers('attributes', call),
};
