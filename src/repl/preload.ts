import { loadArgument } from '../commands/data/load.js';
import { hasInspector } from '../engine/session.js';
import { createScope, type Scope } from '../evaluate/index.js';
import { host } from '../host.js';
import { enableTypeScriptRequire, importModule } from '../modules/index.js';
import type { Settings } from '../settings/settings.js';
import type { Terminal } from '../terminal/terminal.js';
import type { Flags } from './flags.js';
import { isLastResult, provideLastResults, requireFromHere } from './globals.js';
import { warnOn } from './notices.js';
import { PromptSession, type Result } from './session.js';
import { mendVitalMethods } from './vital-methods.js';

/** The session of the executable, whose variables are the process's globals. */
export function createMainSession(terminal: Terminal, settings?: Settings): PromptSession {
  enableTypeScriptRequire();
  // Reaching the inspector may take built-ins that the first input replaces.
  hasInspector();
  const scope = createScope({ isOwnName: isLastResult });
  const evaluate: Scope['evaluate'] = (code, signal) => {
    const outcome = scope.evaluate(code, signal);
    mendVitalMethods(warnOn(terminal));
    return outcome;
  };
  const session = new PromptSession(terminal, { ...scope, evaluate }, settings);
  provideLastResults(host, session);
  return session;
}

/** Loads the modules and files of the command line. A file that fails does not stop the others. */
export async function preload(session: PromptSession, flags: Flags, signal: AbortSignal): Promise<Result> {
  const results = [
    await session.attempt(signal, async () => {
      for (const name of flags.require ?? []) requireFromHere()(name);
      for (const name of flags.import ?? []) await importModule(name);
    }),
  ];
  const quiet = flags.eval !== undefined;
  for (const file of flags.files) {
    results.push(await session.attempt(signal, () => loadArgument(session, file, { signal, quiet })));
    if (signal.aborted) return 'interrupted';
  }
  return results.find((result) => result !== 'done') ?? 'done';
}
