import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  createScope,
  enableTypeScriptRequire,
  hasInspector,
  isLastResult,
  provideReplDefaults,
  Workspace,
} from '../agent/index.js';
import { selectNextTick } from '../compat/fake-next-tick.js';
import { host } from '../host.js';
import { loadArgument } from '../ui/commands/data/load.js';
import { renderFrame } from '../ui/panel/draw.js';
import type { Result, Session, SessionOptions, Turn } from '../ui/repl/session.js';
import { warnOn } from '../ui/terminal/terminal.js';
import type { Flags } from './flags.js';
import { offerLastResults, sessionOn } from './local-session.js';

/** What came through these cannot be loaded again, so `.save` leaves them out. */
const PIPE = /^(-$|\/dev\/|\/proc\/)/;

const nextTurn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 1).unref());

/** The session of the executable, whose variables are the process's globals. */
export class MainSession {
  readonly workspace: Workspace;
  readonly session: Session;

  constructor(options: Omit<SessionOptions, 'agent'>, isStrict = false) {
    selectNextTick('ours');
    enableTypeScriptRequire();
    // Reaching the inspector takes built-ins that the first input may replace.
    hasInspector();
    provideReplDefaults();
    this.workspace = new Workspace(createScope({ isOwnName: isLastResult, isStrict }));
    this.session = sessionOn(this.workspace, options);
    offerLastResults(host, this.workspace, options.terminal);
  }

  /** Runs the user's init file. */
  async runInit(file: string, signal?: AbortSignal): Promise<Result> {
    const { session } = this;
    const url = pathToFileURL(file).href;
    const result = await session.attempt(signal, ({ agent }) => agent.evaluation.preload([], [url]));
    if (result !== 'done') warnOn(session.terminal)(`${basename(file)} did not finish. --no-init starts without it`);
    return result;
  }

  /** Loads the modules and files of the command line. A file that fails does not stop the others. */
  async preload(flags: Flags, signal?: AbortSignal): Promise<Result> {
    const { session } = this;
    const results = [
      await session.attempt(signal, ({ agent }) => agent.evaluation.preload(flags.require ?? [], flags.import ?? [])),
    ];
    for (const file of flags.files) {
      const load = (turn: Turn) => loadArgument(turn, file, flags.eval !== undefined);
      const typed = `:load ${/^[\w./]+$/.test(file) ? file : `"${file}"`}`;
      results.push(
        await session.attempt(signal, (turn) => (PIPE.test(file) ? load(turn) : session.keep(typed, () => load(turn)))),
      );
      if (signal?.aborted) return 'interrupted';
    }
    return results.find((result) => result !== 'done') ?? 'done';
  }

  /** Loads what the first panel needs while the prompt is idle, in short steps between which keys are echoed. */
  async prepare(): Promise<void> {
    const { terminal, agent } = this.session;
    if (!terminal.isTerminal) return;
    await nextTurn();
    await renderFrame(terminal, { title: [], rows: [[]] });
    await nextTurn();
    await agent.values.prepare();
  }
}
