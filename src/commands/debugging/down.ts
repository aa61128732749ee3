import type { Command } from '../command.js';
import { moveBy, numberIn } from './place.js';

export const down: Command = {
  name: 'down',
  usage: '[N]',
  summary: 'Go to the called frame, or N frames down',
  example: ':down',
  takes: 'words',
  run: ({ session, text }) => moveBy(session, -(numberIn(text) ?? 1)),
};
