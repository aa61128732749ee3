import { loadArgument } from '../commands/data/load.js';
import { createScope } from '../evaluate/index.js';
import { host } from '../host.js';
import { enableTypeScriptRequire, importModule } from '../modules/index.js';
import type { Settings } from '../settings/settings.js';
import type { Terminal } from '../terminal/terminal.js';
import type { Flags } from './flags.js';
import { isLastResult, provideLastResults, requireFromHere } from './globals.js';
import { PromptSession, type Result } from './session.js';

/** The session of the executable, whose variables are the process's globals. */
export function createMainSession(terminal: Terminal, settings?: Settings): PromptSession {
  enableTypeScriptRequire();
  const session = new PromptSession(terminal, createScope({ isOwnName: isLastResult }), settings);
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
