import type { Command } from '../command.js';
import { moveBy, numberIn } from './place.js';

export const up: Command = {
  name: 'up',
  usage: '[N]',
  summary: 'Go to the calling frame, or N frames up',
  example: ':up',
  takes: 'words',
  run: ({ session, text }) => moveBy(session, numberIn(text) ?? 1),
};
