import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { InspectorClient } from '../../src/connect/inspector-client.ts';
import { listeningAddresses } from '../../src/connect/processes.ts';
import { makeHome } from '../support/home.js';
import { run } from '../support/run.js';
import { KEYS } from '../support/screen.js';
import { DebugScreen, FOR_A_BUSY_LOOP, request, startServer } from './support.js';

const MAIN = `import { createServer } from 'node:http';
class Order { constructor(size) { this.note = 'x'.repeat(size) } }
export const orders = [new Order(1), new Order(900)];
const server = createServer(function handle(request, response) {
  let reply = \`\${orders.length} \${typeof require} \${Symbol.for('objscope.stop') in globalThis}\`;
  if (request.url === '/spin') for (console.log('spinning'); !globalThis.isDone; );
  response.end(reply);
}).listen(0, '127.0.0.1', () => console.log(server.address().port));`;

const UNTOUCHED = '2 undefined false';
const PATIENCE = { timeout: 30_000, interval: 50 };

async function serve(nodeArgs, prelude = '') {
  const home = makeHome({ 'main.mjs': prelude + MAIN });
  return Object.assign(await startServer(home, nodeArgs), { home });
}

const isLeftAlone = (port) => vi.waitFor(async () => expect(await request(port)).toBe(UNTOUCHED), PATIENCE);

describe.runIf(process.platform === 'linux')('by PID', () => {
  test('it looks inside a server, stops it, and leaves it serving', async () => {
    const prelude = 'export const session = new (class Session { user = "ada" })();';
    const { child, port, home } = await serve(['--inspect-port=0', ...FOR_A_BUSY_LOOP], prelude);
    const screen = new DebugScreen(['--attach', `${child.pid}`], { home });
    await screen.atPrompt();
    expect(listeningAddresses(child.pid)).toEqual([{ host: '127.0.0.1', port }]);
    expect(await request(port)).toBe('2 undefined true');
    expect(await screen.ask('modules["main.mjs"].orders.length')).toBe('2');
    expect(await screen.ask(':instances Order')).toMatch(/0 +~9\d0 [\s\S]*1 +~\d\d +Order \{ note: 'x' \}/);
    // Node has a class of this name too.
    expect(await screen.ask(':instances Session')).toContain("Session { user: 'ada' }");
    await screen.ask('let n: number = 1');
    expect(await screen.ask('Object.keys(require.cache).some((file) => /typescript\\.js$/.test(file))')).toBe('false');

    const spun = request(port, '/spin');
    await once(child.stdout, 'data');
    expect(await screen.ask(':pause', 'handle')).toContain('main.mjs:6');
    await screen.ask(':continue');
    await screen.ask('globalThis.isDone = true');
    await spun;

    await screen.ask(':break main.mjs:7');
    const reply = request(port);
    await screen.atPrompt('handle');
    await screen.ask('reply = "changed"', 'handle');
    await screen.ask(':continue');
    expect(await reply).toBe('changed');
    screen.type(KEYS.ctrl('d'));
    expect(await screen.exited).toMatchObject({ exitCode: 0 });
    await isLeftAlone(port);
  });

  test('breaking in while Node delivers a request of ours does not hang the program', async () => {
    // The thread is busy after each message has left its port, and before the listener has it.
    const prelude = `const { on } = MessagePort.prototype;
      MessagePort.prototype.on = function (name, listener) {
        return on.call(this, name, (message) => {
          if (name === 'message') for (const end = Date.now() + 400; Date.now() < end; );
          listener(message);
        });
      };`;
    const { child, port, home } = await serve(['--inspect-port=0'], prelude);
    const screen = new DebugScreen(['--attach', `${child.pid}`], { home });
    await screen.atPrompt();
    expect(await screen.ask('6 * 7')).toBe('42');
    screen.type(KEYS.ctrl('d'));
    await isLeftAlone(port);
  });

  test('a request that breaks into a slow step does not end it', async () => {
    const prelude = `globalThis.cell = new Int32Array(new SharedArrayBuffer(4));
      globalThis.slow = function slow() {
        Atomics.wait(cell, 0, 0);
        return 1;
      };`;
    const { child, home } = await serve(['--inspect-port=0'], prelude);
    const screen = new DebugScreen(['--attach', `${child.pid}`, '--break', 'main.mjs:3'], { home });
    await screen.atPrompt();
    await screen.ask('void setImmediate(slow)', 'slow');
    await screen.ask(':next');
    expect(await screen.ask('cell[0] = 1, Atomics.notify(cell, 0)', 'slow')).toContain('▸ 4');
  });

  test('attaching and stopping neither end an Atomics.wait nor crash in it', async () => {
    const home = makeHome({
      'main.mjs': `globalThis.cell = new Int32Array(new SharedArrayBuffer(4));
        (function sleep() {
          console.log(0);
          Atomics.wait(cell, 0, 0);
          process.exit(cell[0]);
        })();`,
    });
    const { child } = await startServer(home);
    const exit = once(child, 'exit');
    const screen = new DebugScreen(['--attach', `${child.pid}`], { home });
    await screen.atPrompt();
    await screen.ask(':pause', 'sleep');
    await screen.ask(':continue');
    screen.type('cell[0] = 7, Atomics.notify(cell, 0)\r');
    expect(await exit).toEqual([7, null]);
  });

  test('killing the UI during a pause, 50 times, never leaves the program paused', { timeout: 600_000 }, async () => {
    const { child, port, home } = await serve();
    for (let round = 0; round < 50; round++) {
      const screen = new DebugScreen(['--attach', `${child.pid}`, '--break', 'main.mjs:7'], { home });
      await screen.atPrompt();
      const reply = request(port);
      await screen.atPrompt('handle');
      // Every few rounds, typed code is running as well.
      if (round % 10 === 0) await screen.enter('for (;;);', /for \(;;\);$/);
      screen.child.kill('SIGKILL');
      expect(await reply).toBe('2 undefined true');
      await isLeftAlone(port);
    }
  });

  test('a port that was open before stays open, and piped lines run', async () => {
    const { child, port, home } = await serve(['--inspect=127.0.0.1:0']);
    expect(await run(['--attach', `${child.pid}`], { home, lines: ['process.pid'] })).toEqual({
      stdout: `${child.pid}\n`,
      stderr: '',
      exit: 0,
    });
    expect(listeningAddresses(child.pid)).toHaveLength(2);
    await isLeftAlone(port);
    expect((await run(['--attach'])).stdout).toMatch(new RegExp(`^ *${child.pid} .* main\\.mjs$`, 'm'));
  });

  test('a process that is not Node is not signalled, and one that has ended is told', async () => {
    const other = spawn('sleep', ['300']);
    onTestFinished(() => void other.kill());
    const refusal = (message) => ({ stdout: '', stderr: expect.stringContaining(message), exit: 1 });
    expect(await run(['--attach', `${other.pid}`])).toEqual(refusal('not Node'));
    other.kill('SIGTERM');
    expect(await once(other, 'exit')).toEqual([null, 'SIGTERM']);
    expect(await run(['--attach', `${other.pid}`])).toEqual(refusal('no such process'));
  });

  test('a program whose inspector’s port is taken lives on, and whoever has the port hears nothing', async () => {
    const holder = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void holder.close());
    await once(holder, 'listening');
    const heard = vi.fn();
    holder.on('connection', heard);
    const { child, port } = await serve([`--inspect-port=${holder.address().port}`]);
    const { stderr, exit } = await run(['--attach', `${child.pid}`]);
    expect([stderr, exit]).toEqual([expect.stringContaining('opened no inspector'), 1]);
    expect([await request(port), heard.mock.calls]).toEqual([UNTOUCHED, []]);
  });
});

describe('by HOST:PORT', () => {
  async function attach() {
    const server = await serve(['--inspect=127.0.0.1:0']);
    const address = await vi.waitFor(() => /ws:\/\/([\d.:]+)/.exec(server.errors)[1], PATIENCE);
    const screen = new DebugScreen(['--attach', address, '--break', 'main.mjs:6'], { home: server.home });
    await screen.atPrompt();
    return { ...server, screen, address };
  }

  test('the agent is sent over the connection, and stops and steps', async () => {
    const { screen, port } = await attach();
    expect(screen.text).toContain('left out');
    expect(await screen.ask('Object.keys(require.cache).length')).toBe('0');
    expect(await screen.ask('new URL("http://far")')).toContain("host: 'far'");
    expect(await screen.ask(':doc Math.max')).toMatch(/^max\(/);
    const reply = request(port);
    await screen.atPrompt('handle');
    expect(await screen.ask(':next', 'handle')).toMatch(/▸ 7/);
    await screen.ask('reply = "changed"', 'handle');
    await screen.ask(':continue');
    expect(await reply).toBe('changed');
    screen.type(KEYS.ctrl('d'));
    expect(await screen.exited).toMatchObject({ exitCode: 0 });
    await isLeftAlone(port);
  });

  test('a killed UI lets the program go on', async () => {
    const { screen, port } = await attach();
    const reply = request(port);
    await screen.atPrompt('handle');
    screen.child.kill('SIGKILL');
    await reply;
    await isLeftAlone(port);
  });

  test("a pause never falls inside one of the UI's messages, where Node would not hear the resume", async () => {
    const { screen, address } = await attach();
    const other = await InspectorClient.connect({ host: '127.0.0.1', port: Number(address.split(':')[1]) });
    const [urls, outermost] = [new Map(), []];
    other.onEvent = (method, { scriptId, url, callFrames }) => {
      if (method === 'Debugger.scriptParsed') urls.set(scriptId, url);
      // The code of a message has no URL.
      if (method === 'Debugger.paused') outermost.push(urls.get(callFrames.at(-1).location.scriptId) ?? '');
    };
    await other.post('Debugger.enable');
    await vi.waitFor(async () => {
      await other.post('Debugger.pause');
      expect(outermost.length).toBeGreaterThan(4);
    }, PATIENCE);
    await other.post('Debugger.disable');
    await other.close();
    expect(outermost).not.toContain('');
    expect(await screen.ask('6 * 7')).toBe('42');
  });

  test('the connection is closed only when no reply is due', async () => {
    const socket = Object.assign(new EventEmitter(), { send() {}, terminate: vi.fn(() => socket.emit('close')) });
    const client = new InspectorClient(socket);
    const [reply, closed] = [client.post('Debugger.disable'), client.close()];
    const late = client.post('Debugger.pause');
    expect(socket.terminate).not.toHaveBeenCalled();
    socket.emit('message', JSON.stringify({ id: 1, result: {} }));
    expect(socket.terminate).toHaveBeenCalledOnce();
    await expect(late).rejects.toThrow('closed');
    expect(await Promise.all([reply, closed])).toEqual([{}, undefined]);
  });

  test('an address with no inspector is told', async () => {
    const { child, port } = await serve();
    const refusal = (message) => ({ stdout: '', stderr: expect.stringContaining(message), exit: 1 });
    expect(await run(['--attach', `127.0.0.1:${port}`])).toEqual(refusal("not Node's inspector"));
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect(await run(['--attach', `127.0.0.1:${port}`])).toEqual(refusal('nothing listens there'));
    expect(await run(['--attach', 'twelve'])).toEqual(refusal('neither a PID nor HOST:PORT'));
  });
});
