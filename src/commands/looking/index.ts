import type { Command } from '../command.js';

export const lookingCommands: Command[] = [];
