import type { Command } from '../command.js';
import { allCommands, findCommand } from '../lookup.js';

export const help: Command = {
  name: 'help',
  aliases: ['h'],
  usage: '[COMMAND]',
  summary: 'List the commands, or explain one',
  help: '`:NAME --help` does the same, and a lone `?` lists the commands.',
  example: ':help set',
  takes: 'words',
  complete: (words) => (words.length === 0 ? allCommands().map(({ name }) => name) : []),
  async run({ session: { terminal }, text }) {
    const { commandRows, overviewRows } = await import('./help-rows.js');
    const width = terminal.columns;
    // One row is left for the prompt.
    const height = terminal.isTerminal ? terminal.rows - 1 : Infinity;
    terminal.write(text === '' ? overviewRows(width, height) : commandRows(findCommand(text.replace(/^:/, '')), width));
  },
};
