// Makes docs/screenshot.svg from a run of the built product in a pseudo-terminal.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import xterm from '@xterm/headless';
import { executable, PROMPT, processOptions, withTerminal } from '../bench/support/terminal.mjs';
import { root } from './root.mjs';
import { cellsOf, toSvg } from './screenshot/svg.mjs';

const size = { columns: 96, rows: 18 };

async function play(terminal) {
  const emulator = new xterm.Terminal({ cols: size.columns, rows: size.rows, allowProposedApi: true });
  terminal.child.onData((data) => emulator.write(data));
  const capture = () => sleep(500).then(() => cellsOf(emulator));

  await terminal.until(PROMPT);
  await terminal.type("import { Circle } from './shapes.ts';\r", PROMPT);
  await terminal.type("c = new Circle('wheel', 2)\r", /╯\n *> $/);
  await terminal.type(':inspect c', /c/);
  const prompt = await capture();

  await terminal.type('\r', /q quit/);
  await terminal.type('jjjjj', /Grows/);
  return [prompt, await capture()];
}

copyFileSync(join(root, 'scripts', 'screenshot', 'shapes.ts'), join(processOptions.cwd, 'shapes.ts'));
const windows = await withTerminal([executable], play, size);
const title = "objscope's panel for an instance of a class, and the same object in the explorer";
writeFileSync(join(root, 'docs', 'screenshot.svg'), toSvg(title, windows));
