import { execFile } from 'node:child_process';
import { environmentFor, executable, makeHome } from './home.js';

const node = process.env.OBJSCOPE_TEST_NODE ?? process.execPath;

/** Runs Node off a terminal. `lines` are piped in. Resolves to `{ stdout, stderr, exit }`. */
export function runNode(args, { lines = [], files, home = makeHome(files), cwd = home, env } = {}) {
  const options = { cwd, env: environmentFor(home, env), timeout: 50_000, killSignal: 'SIGKILL', maxBuffer: 1e8 };
  return new Promise((resolve) => {
    const child = execFile(node, args, options, (error, stdout, stderr) =>
      resolve({ stdout, stderr, exit: error ? (error.code ?? error.signal) : 0 }),
    );
    child.stdin.on('error', () => {}).end(lines.map((line) => `${line}\n`).join(''));
  });
}

/** Runs the built objscope with these arguments. */
export function run(args, options) {
  return runNode([executable, ...args], options);
}

/** Pipes lines into the built objscope. */
export function pipe(lines, options) {
  return run([], { ...options, lines });
}
