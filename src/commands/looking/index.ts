import type { Command } from '../command.js';
import { chainCommand } from './chain.js';
import { methodsCommand } from './methods.js';
import { propsCommand } from './props.js';
import { tableCommand } from './table.js';

export const lookingCommands: Command[] = [propsCommand, methodsCommand, chainCommand, tableCommand];
