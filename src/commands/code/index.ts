import type { Command } from '../command.js';

export const codeCommands: Command[] = [];
