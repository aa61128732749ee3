import type { Frame } from '../../debug/frames.js';
import { hasInspector } from '../../engine/session.js';
import { withSignals } from '../../terminal/modes.js';
import { type Command, CommandError, type Session } from '../command.js';
import { keepResult } from '../last.js';
import { showBrief } from '../show.js';

/** Reports the error here, so that it stands above its frames and does not repeat them. */
async function enterFrames(session: Session, error: unknown, frames: Frame[]): Promise<never> {
  const { chainRows } = await import('../../debug/error-rows.js');
  const { showFrames, showHint } = await import('../../debug/show-frames.js');
  const { scopeAt } = await import('../../debug/stop.js');
  const { terminal, topScope: top } = session;
  session.lastError = { error };
  session.scope = scopeAt({ stop: { frames, top, returnTo: session.scope }, index: 0 });
  terminal.writeError(chainRows(error, () => []));
  showFrames(terminal, frames);
  showHint(terminal, ':frames :up :down move · :whos lists variables · :continue leaves');
  throw new CommandError('');
}

export const debug: Command = {
  name: 'debug',
  usage: 'EXPR',
  summary: 'Run code and, if it throws, enter the frames as they were at the throw',
  help: 'A promise is waited for. Typed code then sees the variables of the frame, until :continue.',
  example: ':debug parse(text)',
  takes: 'expression',
  async run({ session, text, signal }) {
    if (text.trim() === '') throw new CommandError(`Give the code to run, as in ${debug.example}`);
    if (!hasInspector()) throw new CommandError(':debug needs the inspector, which this process does not have.');
    const { evaluateWatched } = await import('../../debug/watched.js');
    const { outcome, frames } = await withSignals(session.terminal, () => evaluateWatched(session.scope, text, signal));
    if (outcome.state === 'interrupted') throw signal.aborted ? signal.reason : new CommandError('Interrupted');
    if (outcome.state === 'threw') {
      if (frames.length > 0) return enterFrames(session, outcome.error, frames);
      const { addAdvice } = await import('../../debug/advice.js');
      addAdvice(outcome.error, 'There are no frames to enter: V8 did not pause in a function of yours.');
      throw outcome.error;
    }
    if (!outcome.hasValue) return;
    const result = keepResult(session, outcome);
    if (!outcome.endsWithSemicolon) await showBrief(session, result);
  },
};
