import { isatty } from 'node:tty';
import { isMainThread } from 'node:worker_threads';
import { type BreakpointStop, breakpointStop, createScope, provideModules, Workspace } from '../agent/index.js';
import { host } from '../host.js';
import { countOf } from '../text/count.js';
import { span } from '../text/row.js';
import { showFrame, showHint } from '../ui/commands/debugging/frame.js';
import { promptReading } from '../ui/repl/prompt.js';
import { runNestedPrompt } from '../ui/repl/server.js';
import type { Turn } from '../ui/repl/session.js';
import { History } from '../ui/settings/history.js';
import { Terminal, warnOn } from '../ui/terminal/terminal.js';
import { offerLastResults, sessionOn } from './local-session.js';

/** Resolves when every breakpoint hit so far has been left. */
let queue: Promise<void> = Promise.resolve();
let waiting = 0;

/**
 * Opens a prompt on standard input in the middle of a program, or under another prompt. It resolves when the prompt
 * is closed, and leaves the input, the terminal, the globals and the event loop as it found them.
 */
async function openNestedPrompt(workspace: Workspace, greet: (turn: Turn) => Promise<void>): Promise<void> {
  const resumeOuter = await promptReading(process.stdin)?.stepAside();
  const terminal = new Terminal({ input: process.stdin, output: process.stdout });
  const session = sessionOn(workspace, { terminal });
  const undo = [provideModules(host), offerLastResults(host, workspace, terminal)];
  try {
    await runNestedPrompt(session, new History(warnOn(terminal)), greet);
  } finally {
    for (const step of undo) step();
    resumeOuter?.();
  }
}

async function stopAt(stop: BreakpointStop): Promise<void> {
  const others = --waiting > 0 ? ` · ${countOf(waiting, 'more is', 'more are')} waiting` : '';
  let provided = new Set<string>();
  const workspace = new Workspace(createScope({ isOwnName: (name) => provided.has(name) }));
  await stop.open(workspace, () =>
    openNestedPrompt(workspace, async (turn) => {
      provided = new Set(Object.getOwnPropertyNames(host));
      turn.terminal.write([[span('Stopped at a breakpoint', 'warning'), span(others, 'dim')]]);
      await showFrame(turn, 0);
      showHint(turn.terminal, ':frames :up :down move · :whos lists variables · :continue or Ctrl-D resumes');
    }),
  );
}

function passBy({ caller }: BreakpointStop, reason: string): void {
  const place = caller ? ` in ${caller.place}` : '';
  const variables = caller?.locals() ?? [];
  const locals = variables.length > 0 ? ` Locals: ${variables.join(', ')}` : '';
  new Terminal({ output: process.stderr }).write([[span(`breakpoint()${place} skipped: ${reason}.${locals}`)]]);
}

/** Opens a prompt among the caller's variables. They are copied before this returns, so call it synchronously. */
export async function breakpoint(): Promise<void> {
  const stop = breakpointStop();
  if (!stop) return;
  if (!isatty(0) || !isatty(1) || !isMainThread) return passBy(stop, 'there is no terminal');
  if (!stop.caller) return passBy(stop, 'none of your code called it');
  if (stop.wasTypedAtOpenPrompt) return passBy(stop, 'it was reached from the prompt of another');
  waiting++;
  const turn = queue.then(() => stopAt(stop));
  queue = turn.catch(() => {});
  return turn;
}
