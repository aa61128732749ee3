import type { Command } from '../command.js';

export const sessionCommands: Command[] = [];
