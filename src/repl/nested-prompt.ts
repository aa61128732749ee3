import { PassThrough } from 'node:stream';
import type { Session } from '../commands/command.js';
import type { Scope } from '../evaluate/scope.js';
import { host } from '../host.js';
import { History } from '../settings/history.js';
import { borrowInput, detachListeners } from '../terminal/takeover-input.js';
import { Terminal } from '../terminal/terminal.js';
import { provideLastResults, provideModules } from './globals.js';
import { warnOn } from './notices.js';
import { promptReading } from './open-prompts.js';
import { createPrompt } from './server.js';
import { withoutDomain } from './server-internals.js';
import { PromptSession } from './session.js';

export interface NestedPromptOptions {
  /** Its label is the prompt's text. */
  scope: Scope;
  topScope: Scope;
  /** Runs before the first prompt. */
  onOpen(session: Session): void;
}

/** Feeds a stream of its own from standard input, so that readline leaves nothing behind on the real one. */
function relayStdin(): { relay: PassThrough; giveBack(unread: string): void } {
  const { stdin, stdout } = process;
  const relay = new PassThrough();
  const giveInputBack = borrowInput(stdin);
  const reattach = detachListeners(stdout, ['resize']);
  const forward = (chunk: Buffer | string): void => void relay.write(chunk);
  const end = (): void => void relay.end();
  // Nothing else may be holding the process open, if the program has unreferenced its input.
  const keepAlive = setInterval(() => {}, 2 ** 30);
  stdin.on('data', forward).on('end', end).on('error', end).resume();
  return {
    relay,
    giveBack(unread) {
      clearInterval(keepAlive);
      stdin.off('data', forward).off('end', end).off('error', end);
      reattach();
      giveInputBack(unread);
    },
  };
}

/**
 * Opens a prompt on standard input in the middle of a program, or under another prompt. It resolves when the prompt
 * is closed, and leaves the input, the terminal, the globals and the event loop as it found them.
 */
export async function openNestedPrompt({ scope, topScope, onOpen }: NestedPromptOptions): Promise<void> {
  const resumeOuter = await promptReading(process.stdin)?.stepAside();
  const terminal = new Terminal({ input: process.stdin, output: process.stdout });
  const session = new PromptSession(terminal, topScope);
  session.scope = scope;
  const undo = [provideModules(host), provideLastResults(host, session)];
  const { relay, giveBack } = relayStdin();
  let unread = '';
  try {
    const history = new History(warnOn(terminal));
    const prompt = createPrompt(
      { terminal, history, loadSession: async () => session },
      { input: relay, terminal: terminal.isTerminal, useGlobal: false, ...withoutDomain() },
    );
    const closed = new Promise((resolve) => prompt.server.once('exit', resolve));
    await prompt.perform((_, signal) => session.attempt(signal, async () => onOpen(session)));
    await closed;
    await prompt.finished;
    unread = prompt.queue.takeAll();
  } finally {
    giveBack(unread);
    for (const step of undo) step();
    resumeOuter?.();
  }
}
