import { formatBytes } from '../../../text/count.js';
import { span } from '../../../text/row.js';
import type { Command } from '../command.js';
import { namesRows } from './load.js';

/** Less may be no more than the garbage that was lying about. */
const FEWEST_BYTES_TOLD = 10e6;

export const clear: Command = {
  name: 'clear',
  usage: '[PATTERN…]',
  summary: 'Remove variables, and free their memory',
  help:
    'A PATTERN is a whole name, a wildcard such as `tmp*`, or a `/regex/`. With none, all your variables go.\n' +
    "`_` and `_error` are emptied too. A frame's variables stay.",
  example: ':clear tmp*',
  takes: 'words',
  changesVariables: true,
  async run({ terminal, agent, text, isReplayed }) {
    const { removed, kept, bytes } = await agent.files.clear(text);
    if (isReplayed) return;
    const freed = bytes >= FEWEST_BYTES_TOLD ? ` · ${formatBytes(bytes)} freed` : '';
    if (removed.length > 0) terminal.write(namesRows('Removed ', removed, terminal.columns, freed));
    if (kept.length > 0) terminal.write(namesRows('Not made at this prompt, and so kept: ', kept, terminal.columns));
    if (removed.length + kept.length === 0) terminal.write([[span('No variables yet', 'dim')]]);
  },
};
