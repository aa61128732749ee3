import { Refusal } from '../../../protocol/steps.js';
import { shortPath } from '../../../text/path.js';
import { span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import type { Command } from '../command.js';

export const reload: Command = {
  name: 'reload',
  usage: '',
  summary: 'Evaluate edited files again, and rebind the names imported from them',
  help:
    'It covers the files that were imported, required or loaded at the prompt, and those that they use. The files ' +
    'that import an edited one are evaluated again too, and no others. Existing instances keep their old class.',
  example: ':reload',
  takes: 'words',
  changesVariables: true,
  async run({ agent, terminal, text, runCode }) {
    if (text.trim() !== '') throw new Refusal(':reload takes no argument. :load FILE evaluates one file again.');
    const { edited, rebound, orphaned } = await runCode(() => agent.evaluation.reload());
    const lines = [
      edited.length > 0 ? [span('Reloaded '), span(edited.map(shortPath).join(', '), 'strong')] : [],
      edited.length + rebound.length === 0 ? [span('No loaded file has been edited.', 'dim')] : [],
      rebound.length > 0 ? [span('Rebound '), span(rebound.join(', '), 'strong')] : [],
      orphaned.length > 0 ? [span(`No longer exported, so unchanged: ${orphaned.join(', ')}`, 'warning')] : [],
    ];
    terminal.write(lines.filter((line) => line.length > 0).flatMap((line) => wrap(line, terminal.columns, 2)));
  },
};
