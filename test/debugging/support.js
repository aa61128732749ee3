import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { environmentFor, executable, makeHome, root } from '../support/home.js';
import { Screen } from '../support/screen.js';

/** A home in which this project's own packages can be imported. */
export function homeWithPackages(files) {
  const home = makeHome(files);
  symlinkSync(join(root, 'node_modules'), join(home, 'node_modules'), 'junction');
  return home;
}

/** objscope in a pseudo-terminal, at prompts that may bear a frame's name. */
export class DebugScreen extends Screen {
  constructor(args, options) {
    super([executable, ...args], { rows: 40, ...options });
    // Unlike SIGKILL, this is passed on to the program.
    onTestFinished(() => {
      this.child.kill('SIGHUP');
      return Promise.race([this.exited, delay(5_000, undefined, { ref: false })]);
    });
  }

  atPrompt(label = '') {
    return this.waitFor((shown) => shown.split('\n').at(-1) === `${label}>`);
  }

  /** Types a line, waits for the prompt of `label`, and resolves to what was printed between the two. */
  async ask(line, label = '') {
    const start = this.everything.length;
    this.type(`${line}\r`);
    await this.waitFor(() => this.everything.slice(start).endsWith(`\n${label}>`));
    return this.everything.slice(start).split('\n').slice(1, -1).join('\n');
  }
}

/** Starts `main.mjs`, which prints the port that it serves on. Any inspector of its gets a port of its own choice. */
export async function startServer(home, nodeArgs = ['--inspect-port=0']) {
  const child = spawn(process.execPath, [...nodeArgs, 'main.mjs'], { cwd: home, env: environmentFor(home) });
  onTestFinished(() => void child.kill('SIGKILL'));
  const server = { child, errors: '' };
  child.stderr.on('data', (data) => {
    server.errors += data;
  });
  const [line] = await once(child.stdout, 'data');
  return Object.assign(server, { port: Number(String(line)) });
}

export async function request(port, path = '/') {
  const [response] = await once(get({ host: '127.0.0.1', port, path, agent: false }), 'response');
  return text(response);
}

/** The optimiser of Node 22 leaves some small loops with no check for interrupts, so that no debugger can break in. */
export const FOR_A_BUSY_LOOP = process.versions.node.startsWith('22.') ? ['--no-turboshaft'] : [];
