import { highlight } from '../../../text/highlight.js';
import type { Command } from '../command.js';

export const stub: Command = {
  name: 'stub',
  usage: '[CLASS]',
  summary: 'Print a subclass that overrides each method and calls super',
  help: 'The output is JavaScript. A signature that has types stands in a comment above its method.',
  example: ':stub events.EventEmitter',
  takes: 'expression',
  async run({ terminal, agent, text, subject, runCode }) {
    if (text === '') await subject();
    // Not paged: it is for copying, so it belongs in the scrollback.
    terminal.write(highlight(await runCode(() => agent.code.stub(text))));
  },
};
