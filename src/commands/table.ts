import { codeCommands } from './code/index.js';
import type { Command } from './command.js';
import { dataCommands } from './data/index.js';
import { debuggingCommands } from './debugging/index.js';
import { lookingCommands } from './looking/index.js';
import { sessionCommands } from './session/index.js';

/** Every command, under the headings of `:help`. */
export const COMMAND_GROUPS: { heading: string; commands: Command[] }[] = [
  { heading: 'Values', commands: lookingCommands },
  { heading: 'Code', commands: codeCommands },
  { heading: 'Data', commands: dataCommands },
  { heading: 'Errors and frames', commands: debuggingCommands },
  { heading: 'The prompt', commands: sessionCommands },
];
