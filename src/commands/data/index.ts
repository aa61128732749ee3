import type { Command } from '../command.js';
import { load } from './load.js';

export const dataCommands: Command[] = [load];
