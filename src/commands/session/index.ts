import type { Command } from '../command.js';
import { help } from './help.js';
import { set } from './set.js';

export const sessionCommands: Command[] = [help, set];
