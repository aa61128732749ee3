import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';
import { runExplorer } from '../../src/ui/explorer/index.js';
import { FullScreen } from '../../src/ui/terminal/full-screen.js';
import { Terminal } from '../../src/ui/terminal/terminal.js';
import { agentOn } from '../support/agent.js';

/** The sequence of a key that terminals report unmistakably, so that nothing waits for more. */
export const ESC = '\x1b[27u';

/** The mounted explorer on streams of its own. Its methods resolve once it waits for another key. */
class TestScreen extends FullScreen {
  isDone = false;
  lines = [];
  copied = [];
  #onIdle;

  get text() {
    return this.lines.join('\n');
  }

  /** The selected row or cell, without the cursor and the tree's lines. */
  get selected() {
    return /▸(.)(?:│ )*(.*?)(?:│|$)/m.exec(this.text)?.slice(1).join('').trim();
  }

  requestKey(onWake) {
    let isIdle = !this.hasKeys;
    super.requestKey(() => {
      isIdle = false;
      onWake();
    });
    if (isIdle) this.#onIdle();
  }

  draw(picture) {
    if (picture) this.lines = picture.split('\n');
  }

  copy(text) {
    this.copied.push(text);
  }

  async stepAside() {}

  #idle() {
    return Promise.race([this.ended, new Promise((resolve) => (this.#onIdle = resolve))]).then(() => this.text);
  }

  start(agent, root) {
    this.ended = runExplorer(this, agent, root, false).then(() => {
      this.isDone = true;
      this.close();
    });
    return this.#idle();
  }

  /** Each argument is what a terminal would send. With none, it waits for the next picture. */
  type(...chunks) {
    const idle = this.#idle();
    if (chunks.join('')) this.terminal.input.emit('data', chunks.join(''));
    else this.wake();
    return idle;
  }

  resize(columns, rows) {
    Object.assign(this.terminal.output, { columns, rows });
    return this.type();
  }
}

/** `rootIn` picks what to explore in the workspace. */
export async function exploreRoot(rootIn, { columns = 100, rows = 30, scope, wrap = (agent) => agent } = {}) {
  const { workspace, agent } = agentOn(scope);
  const input = new PassThrough();
  const output = Object.assign(new EventEmitter(), { isTTY: true, columns, rows, write() {} });
  const terminal = Object.assign(new Terminal({ input, output, color: false }), { hasUnicode: true });
  const screen = new TestScreen(terminal, input);
  onTestFinished(() => screen.close());
  await screen.start(wrap(agent), rootIn(workspace));
  return screen;
}

/** Opens the explorer on a value that it calls `it`. */
export function exploring(value, options) {
  return exploreRoot((workspace) => workspace.hold({ value, name: 'it' }), options);
}
