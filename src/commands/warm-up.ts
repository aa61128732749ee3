import { EventEmitter } from 'node:events';
import { bridgeTo } from '../engine/bridge.js';
import { scanScripts } from '../engine/scripts.js';
import { hasInspector } from '../engine/session.js';
import { isIncomplete } from '../evaluate/index.js';
import { renderFrame } from '../panel/draw.js';
import { briefPanel, type Display } from './show.js';

/** Has something of everything that a first panel is likely to show. */
const SAMPLE = `new (class Sample extends Map {
  #count = 1; name = 'sample'; parts = [{ x: 1 }]; parse = parseInt;
  get total() { return this.#count }
  /** Grows it. */ scale(factor = 2, ...rest) {}
})([['key', new Date(0)]])`;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 1).unref());
}

/** Loads and exercises what the first panel needs, in short steps between which keys are echoed. */
export async function warmUp(display: Display): Promise<void> {
  if (!display.terminal.isTerminal) return;
  await nextTurn();
  await renderFrame(display.terminal, { title: [], rows: [[]] });
  await nextTurn();
  // Loads the parser.
  isIncomplete(SAMPLE);
  await nextTurn();
  const value = bridgeTo().run(SAMPLE, { filename: 'objscope:sample' });
  if (hasInspector()) scanScripts();
  await nextTurn();
  const panel = await briefPanel(display, { value, name: 'sample' });
  await nextTurn();
  await renderFrame(display.terminal, panel);
  await nextTurn();
  // Most of Node's objects are emitters, and the first of them has Node's modules matched to their declarations.
  await briefPanel(display, { value: new EventEmitter(), name: 'sample' });
}
