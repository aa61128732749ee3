import type { Command } from '../command.js';
import { resume } from './continue.js';
import { debug } from './debug.js';
import { down } from './down.js';
import { frame } from './frame.js';
import { frames } from './frames.js';
import { trace } from './trace.js';
import { up } from './up.js';

export const debuggingCommands: Command[] = [trace, debug, frames, frame, up, down, resume];
