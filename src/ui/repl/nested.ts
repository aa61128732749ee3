import { PassThrough } from 'node:stream';
import { withoutDomain } from '../../compat/repl-server.js';
import type { History } from '../settings/history.js';
import { borrowInput, detachListeners } from '../terminal/input.js';
import type { Input, Terminal } from '../terminal/terminal.js';
import { createPrompt } from './server.js';
import type { Session, Turn } from './session.js';

/** Feeds a stream of its own from the input, so that readline leaves nothing behind on the real one. */
function relayInput(input: Input, { output }: Terminal): { relay: PassThrough; giveBack(unread: string): void } {
  const relay = new PassThrough();
  const giveInputBack = borrowInput(input);
  const reattach = detachListeners(output, ['resize']);
  const forward = (chunk: Buffer | string): void => void relay.write(chunk);
  const end = (): void => void relay.end();
  // Nothing else may be holding the process open, if the program has unreferenced its input.
  const keepAlive = setInterval(() => {}, 2 ** 30);
  input.on('data', forward).on('end', end).on('error', end).resume();
  return {
    relay,
    giveBack(unread) {
      clearInterval(keepAlive);
      input.off('data', forward).off('end', end).off('error', end);
      reattach();
      giveInputBack(unread);
    },
  };
}

/**
 * Opens a prompt on an input that someone else reads too, such as a program or a prompt that has stepped aside. It
 * resolves when the prompt is closed, and leaves the input and the terminal as it found them.
 */
export async function runNestedPrompt(
  session: Session,
  history: History,
  greet: (turn: Turn) => Promise<void>,
  // A context of its own keeps the server's variables from a program's globals, and takes a few milliseconds.
  { ownsProcess = false } = {},
): Promise<void> {
  const { terminal } = session;
  const { relay, giveBack } = relayInput(terminal.input as Input, terminal);
  let unread = '';
  try {
    const prompt = createPrompt(
      { terminal, history, ownsOutput: true, loadSession: async () => session },
      { input: relay, terminal: terminal.isTerminal, useGlobal: ownsProcess, ...withoutDomain() },
    );
    const closed = new Promise((resolve) => prompt.server.once('exit', resolve));
    await prompt.perform((_, signal) => session.attempt(signal, greet));
    await closed;
    await prompt.finished;
    unread = prompt.queue.takeAll();
  } finally {
    giveBack(unread);
  }
}
