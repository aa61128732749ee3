import type { Command } from '../command.js';

export const debuggingCommands: Command[] = [];
