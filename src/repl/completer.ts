import type { AsyncCompleter, CompleterResult } from 'node:readline';
import type { Prompt } from './prompt.js';
import { earlierLines } from './server-internals.js';

/** More than this cannot be read in a list, and would flood the scrollback. */
const MOST_LISTED = 2000;
/** Milliseconds for the code before the dot. */
const TIMEOUT = 1000;

async function completions(prompt: Prompt, line: string): Promise<CompleterResult> {
  const { server } = prompt;
  const [session, { complete }, { Peeker }] = await Promise.all([
    prompt.session(),
    import('./assist/complete.js'),
    import('./assist/peek.js'),
  ]);
  const request = { peeker: new Peeker(session, TIMEOUT), isAsked: true, dotCommands: Object.keys(server.commands) };
  const { typed, groups } = complete(earlierLines(server) + line, request);
  // The nearest group goes last, next to the prompt. An empty string parts the groups.
  const words = groups.reverse().flatMap((group, index) => (index > 0 ? ['', ...group] : group));
  if (words.length <= MOST_LISTED) return [words, typed];
  // The first and the last in order are enough for readline to find what all have in common.
  const sorted = groups.flat().sort();
  return [[...sorted.slice(0, MOST_LISTED - 1), ...sorted.slice(-1)], typed];
}

/** Keys wait while it works, so that what it inserts lands where Tab was pressed. */
export function completerFor(prompt: Prompt): AsyncCompleter {
  return (line, done) => {
    const release = prompt.queue.hold();
    void completions(prompt, line)
      .catch((): CompleterResult => [[], line])
      .then((result) => {
        if (!prompt.isClosed) done(null, result);
        release();
      });
  };
}

/** Completes commands and their arguments, and leaves everything else to the server's own completer. */
export function extendCompleter(prompt: Prompt): void {
  const { server } = prompt;
  const theirs = server.completer as AsyncCompleter;
  const ours = completerFor(prompt);
  const completer: AsyncCompleter = (line, done) =>
    /^\s*:/.test(line) && earlierLines(server) === '' ? ours(line, done) : theirs.call(server, line, done);
  Object.assign(server, { completer });
}
