import { addSigintSource, provideLastResults, type Workspace, watchForStalls } from '../agent/index.js';
import { connectLocally } from '../connect/local.js';
import { span } from '../text/row.js';
import { Session, type SessionOptions } from '../ui/repl/session.js';
import type { Terminal } from '../ui/terminal/terminal.js';

/** A session on a workspace of this process. */
export function sessionOn(workspace: Workspace, options: Omit<SessionOptions, 'agent'>): Session {
  return new Session({ ...options, agent: connectLocally(workspace), thread: { addSigintSource, watchForStalls } });
}

/** Defines `_` and `_error` on a global object, and returns the function that takes them away. */
export function offerLastResults(
  global: object,
  workspace: Workspace,
  terminal: Terminal,
  isUnderscoreTaken = false,
): () => void {
  const tell = (name: string): void =>
    terminal.write([[span(`Expression assignment to ${name} now disabled.`, 'dim')]]);
  return provideLastResults(global, workspace, tell, isUnderscoreTaken);
}
