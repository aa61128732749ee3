// Makes docs/screenshot.svg from runs of `node` and of the built product in a pseudo-terminal.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import xterm from '@xterm/headless';
import { executable, PROMPT, processOptions, withTerminal } from '../bench/support/terminal.mjs';
import { root } from './root.mjs';
import { cellsOf, toSvg } from './screenshot/svg.mjs';

/** Types the same lines into a REPL, and gives the cells of its window. */
function windowOf(args, size) {
  async function play(terminal) {
    const emulator = new xterm.Terminal({ cols: size.columns, rows: size.rows, allowProposedApi: true });
    terminal.child.onData((data) => emulator.write(data));
    await terminal.until(PROMPT);
    await terminal.type("const { order, wallet } = await import('./shop.mjs');\r", PROMPT);
    await terminal.type('\f', /> /);
    for (const line of ['order', 'wallet']) await terminal.type(`${line}\r`, PROMPT);
    await sleep(500);
    return cellsOf(emulator);
  }
  return withTerminal(args, play, size);
}

copyFileSync(join(root, 'scripts', 'screenshot', 'shop.mjs'), join(processOptions.cwd, 'shop.mjs'));
const windows = [
  { caption: 'node', rows: await windowOf([], { columns: 52, rows: 26 }) },
  { caption: 'objscope', rows: await windowOf([executable], { columns: 72, rows: 26 }) },
];
writeFileSync(join(root, 'docs', 'screenshot.svg'), toSvg('The same two values in node and in objscope', windows));
