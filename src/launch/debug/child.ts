import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process';
import { builtFile } from '../../host.js';
import { SOCKET_VARIABLE } from '../../protocol/stops.js';

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** Why it could not be started. */
  error?: NodeJS.ErrnoException;
}

/** A process in which every Node joins the debugger's socket. */
export class Child {
  readonly ended: Promise<Ending>;
  readonly #process: ChildProcess;
  readonly #isApart: boolean;

  /** `isApart` keeps the terminal's Ctrl-C from it. It then hears of the terminal's other signals through `signal`. */
  constructor(
    [command = '', ...args]: string[],
    socketPath: string,
    options: { stdio: StdioOptions; isApart: boolean },
  ) {
    // NODE_OPTIONS reads double quotes and backslashes as JSON does.
    const preload = `--require ${JSON.stringify(builtFile('preload.cjs'))}`;
    const { NODE_OPTIONS = '' } = process.env;
    const env = { ...process.env, NODE_OPTIONS: `${preload} ${NODE_OPTIONS}`.trim(), [SOCKET_VARIABLE]: socketPath };
    // On Windows a detached process gets a console of its own.
    this.#isApart = options.isApart && process.platform !== 'win32';
    this.#process = spawn(command, args, { env, stdio: options.stdio, detached: this.#isApart });
    this.ended = new Promise((resolve) => {
      this.#process.on('error', (error) => resolve({ code: null, signal: null, error }));
      this.#process.on('exit', (code, signal) => resolve({ code, signal }));
    });
    // It is meant for the program alone, as for a heap snapshot or a restart, and would end objscope.
    process.on('SIGUSR2', () => this.#process.kill('SIGUSR2'));
    if (this.#isApart) this.#followJobControl();
  }

  /** Reaches all that the terminal would have reached. */
  signal(signal: NodeJS.Signals): void {
    const { pid, exitCode, signalCode } = this.#process;
    if (pid === undefined || exitCode !== null || signalCode !== null) return;
    try {
      process.kill(this.#isApart ? -pid : pid, signal);
    } catch {
      // It has just ended.
    }
  }

  #followJobControl(): void {
    process.on('SIGWINCH', () => this.signal('SIGWINCH'));
    process.on('SIGCONT', () => this.signal('SIGCONT'));
    // A closed terminal can end objscope, by a failed write, before it hears of the hang-up.
    process.on('exit', () => this.signal('SIGHUP'));
    // A group with no terminal ignores SIGTSTP.
    process.on('SIGTSTP', () => {
      this.signal('SIGSTOP');
      process.kill(process.pid, 'SIGSTOP');
    });
  }
}
