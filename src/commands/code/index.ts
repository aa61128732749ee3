import type { Command } from '../command.js';
import { doc } from './doc.js';
import { edit } from './edit.js';
import { source } from './source.js';
import { stub } from './stub.js';

export const codeCommands: Command[] = [doc, source, edit, stub];
