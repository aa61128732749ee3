import type { Command } from '../command.js';
import { chainCommand } from './chain.js';
import { inspectCommand } from './inspect.js';
import { methodsCommand } from './methods.js';
import { propsCommand } from './props.js';
import { tableCommand } from './table.js';

export const lookingCommands: Command[] = [inspectCommand, propsCommand, methodsCommand, chainCommand, tableCommand];
