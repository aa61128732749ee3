import { type Command, CommandError } from '../command.js';

export const trace: Command = {
  name: 'trace',
  usage: '[ERROR]',
  summary: 'Show each frame of the last error with its source line',
  help: "Follows source maps, causes and aggregated errors. Node's own frames are left out.",
  example: ':trace',
  takes: 'expression',
  async run({ session, text, subject }) {
    const { isError } = await import('../../describe/errors/facts.js');
    const { traceRows } = await import('../../debug/trace-rows.js');
    const thrown = text.trim() ? { error: (await subject()).value } : session.lastError;
    if (!thrown) throw new CommandError('Nothing has been thrown yet. :trace ERROR shows an error that you hold.');
    if (!isError(thrown.error)) {
      const what = text.trim() ? 'That value' : 'The last thrown value';
      throw new CommandError(
        `${what} is not an Error, so it has no stack. :debug EXPR shows where any value is thrown.`,
      );
    }
    session.terminal.write(traceRows(thrown.error, session.terminal.columns));
  },
};
