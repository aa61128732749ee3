import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { comparePairs, median, repeat, sideBySide } from './support/statistics.mjs';
import { executable, PROMPT, processOptions, withTerminal } from './support/terminal.mjs';

const RUNS = 5;
const STEPS = 20;
const CONNECTIONS = 8;
const MS_OF_LOAD = 1_000;

const FILES = {
  'steps.cjs': `let total = 0;\ndebugger;\n${'total += Math.random();\n'.repeat(STEPS + 1)}`,
  'compute.cjs': `function work() {
      const sieve = new Uint8Array(5e6);
      for (let n = 2; n < sieve.length; n++) if (!sieve[n]) for (let m = 2 * n; m < sieve.length; m += n) sieve[m] = 1;
      return Array.from({ length: 2e5 }, (_, n) => ({ n, word: String(n * 7919) })).sort((a, b) => (a.word < b.word ? -1 : 1));
    }
    exports.never = () => {
      return 0;
    };
    let best = Infinity;
    for (let round = 0; round < 6; round++) {
      const start = performance.now();
      work();
      best = Math.min(best, performance.now() - start);
    }
    console.log(best);`,
  'server.cjs': `const server = require('node:http').createServer(async (request, response) => {
      response.end(JSON.stringify(await { url: request.url, at: Date.now() }));
    }).listen(0, '127.0.0.1', () => console.log(server.address().port));`,
};
const NEVER_HIT = 'compute.cjs:7';

/** The milliseconds to the first stop, and the median of a step until its prompt is back. */
function stepping(args, { stop, keys, prompt }) {
  return withTerminal(args, async (terminal) => {
    const first = await terminal.until(stop);
    return { first, step: median(await repeat(STEPS, () => terminal.type(keys, prompt))) };
  });
}

const ourSteps = () =>
  stepping([executable, '--debug', 'steps.cjs'], { stop: /╯\n.*> $/, keys: ':next\r', prompt: /╯\n.*> $/ });
const nodesSteps = () =>
  stepping(['inspect', '--port=0', 'steps.cjs'], {
    stop: /Break on start[\s\S]*debug> $/,
    keys: 'n\r',
    prompt: /(step|break) in [\s\S]*debug> $/,
  });

function computeTime(args) {
  const { stdout, stderr } = spawnSync(process.execPath, args, { ...processOptions, encoding: 'utf8' });
  if (!(Number(stdout) > 0) || stderr) throw new Error(`The run printed no time:\n${stdout}${stderr}`);
  return Number(stdout);
}

async function withServer(args, use) {
  const child = spawn(process.execPath, [...args, 'server.cjs'], {
    ...processOptions,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    return await use({ pid: child.pid, port: Number(String((await once(child.stdout, 'data'))[0])) });
  } finally {
    child.kill();
    await once(child, 'exit');
  }
}

/** A bare client, so that the server is what limits the rate. The first of two rounds warms it up. */
async function requestsPerSecond({ port }) {
  async function client(deadline) {
    const socket = connect(port, '127.0.0.1');
    let count = 0;
    for (; performance.now() < deadline; count++) {
      socket.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
      await once(socket, 'data');
    }
    socket.destroy();
    return count;
  }
  const rounds = await repeat(2, () => {
    const deadline = performance.now() + MS_OF_LOAD;
    return Promise.all(Array.from({ length: CONNECTIONS }, () => client(deadline)));
  });
  return (rounds[1].reduce((sum, count) => sum + count) * 1000) / MS_OF_LOAD;
}

function megabytesOf(pid) {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

/** Attaches, looks at a value, leaves, and then loads the server. */
function attaching() {
  return withServer(['--inspect-port=0'], async (server) => {
    const before = megabytesOf(server.pid);
    const figures = await withTerminal([executable, '--attach', `${server.pid}`], async (terminal) => {
      const time = await terminal.until(PROMPT);
      await terminal.type('process.versions\r', /╯\n.*> $/);
      const added = megabytesOf(server.pid) - before;
      terminal.child.write('\x04');
      await terminal.exited;
      return { time, added };
    });
    return { ...figures, rate: await requestsPerSecond(server) };
  });
}

export default async () => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(processOptions.cwd, name), text);
  // A run to the end fills the caches, as anyone's first run does.
  await withTerminal([executable, '--debug', 'steps.cjs'], async (terminal) => {
    await terminal.until(/╯\n.*> $/);
    await terminal.type(':next\r', /╯\n.*> $/);
    terminal.child.write(':continue\r');
    await terminal.exited;
  });
  const steps = await repeat(RUNS, async () => [await ourSteps(), await nodesSteps()]);
  const compared = (key) => ({ ...comparePairs(steps.map((pair) => pair.map((run) => run[key]))), unit: 'ms' });
  const plainRate = () => withServer([], requestsPerSecond);
  const debugged = [executable, '--debug'];
  const rows = [
    { name: 'a step, drawn, against node inspect', ...compared('step'), limit: 0.5 },
    { name: 'the first stop, against node inspect', ...compared('first'), limit: 1 },
    {
      name: 'computing under --debug with no breakpoint hit, against node',
      ...(await sideBySide(
        RUNS,
        () => computeTime([...debugged, '--break', NEVER_HIT, 'compute.cjs']),
        () => computeTime(['compute.cjs']),
      )),
      unit: 'ms',
      limit: 1.05,
    },
    {
      name: 'an HTTP server under --debug, against node',
      ...(await sideBySide(RUNS, () => withServer(debugged, requestsPerSecond), plainRate)),
      unit: 'requests/s',
      least: 0.8,
    },
  ];
  if (process.platform !== 'linux') return rows;
  const attaches = await repeat(RUNS, async () => ({ ...(await attaching()), plain: await plainRate() }));
  return [
    ...rows,
    {
      name: 'an HTTP server after a detach, against node',
      ...comparePairs(attaches.map(({ rate, plain }) => [rate, plain])),
      unit: 'requests/s',
      least: 0.95,
    },
    { name: '--attach to its prompt', ours: median(attaches.map(({ time }) => time)), unit: 'ms', limit: 1000 },
    { name: 'memory that the agent adds', ours: median(attaches.map(({ added }) => added)), unit: 'MB', limit: 30 },
  ];
};
