import { requireNow } from '../host.js';

// Only `process.execve` can replace this process with another. Windows lacks it, and so does Node before 22.15:
// https://github.com/nodejs/node/pull/56496. There this process stays, and stands in for a child. Ctrl-Z needs
// nothing from it, since the prompt stops its whole process group.

const PASSED_ON: NodeJS.Signals[] = process.platform === 'win32' ? [] : ['SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2'];
/** A terminal sends these to the child too. */
const FROM_KEYS: NodeJS.Signals[] = ['SIGINT', process.platform === 'win32' ? 'SIGBREAK' : 'SIGQUIT'];

/** Goes on as Node with these arguments. */
export function becomeNode(args: string[]): void {
  // A shell's `<(…)` names a descriptor, which Node may have marked to be closed by `execve`.
  const descriptors = args.flatMap((arg) => /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(arg)?.slice(1) ?? []).map(Number);
  if (process.execve && process.platform !== 'win32' && descriptors.length === 0) {
    process.execve(process.execPath, [process.argv0, ...args], process.env);
  } else standInFor(args, descriptors);
}

function standInFor(args: string[], descriptors: number[]): void {
  const { spawn } = requireNow('node:child_process') as typeof import('node:child_process');
  const { isatty } = requireNow('node:tty') as typeof import('node:tty');
  const length = Math.max(2, ...descriptors) + 1;
  const stdio = Array.from({ length }, (_, fd) => (fd <= 2 || descriptors.includes(fd) ? fd : 'ignore'));
  const child = spawn(process.execPath, args, { stdio });
  const isAtTerminal = [0, 1, 2].some(isatty);
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));
  for (const signal of FROM_KEYS) process.on(signal, () => isAtTerminal || child.kill(signal));
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
