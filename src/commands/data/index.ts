import type { Command } from '../command.js';
import { diff } from './diff.js';
import { find } from './find.js';
import { instances } from './instances.js';
import { load } from './load.js';
import { plot } from './plot.js';
import { whos } from './whos.js';

export const dataCommands: Command[] = [whos, load, plot, find, diff, instances];
