import { inkReady } from '../panel/ink.js';
import { type FullScreen, takeOver } from '../terminal/takeover.js';
import type { Terminal } from '../terminal/terminal.js';
import { perform } from './effects.js';
import { textWidth } from './geometry.js';
import { settle } from './moves.js';
import { reduce } from './reducer.js';
import type { Source } from './source.js';
import { pageOf, type Size, type State, withMessage, withPage } from './state.js';
import { present } from './view.js';

function sizeOf({ columns, rows }: Terminal): Size {
  return { columns, rows };
}

/** Takes keys one at a time, in order, and draws whenever none is waiting. */
export async function runExplorer(screen: FullScreen, source: Source, all: boolean): Promise<void> {
  const { terminal } = screen;
  const surroundings = { source, screen };
  const size = sizeOf(terminal);
  const outline = await source.open(undefined, { all, filter: '', forcesTable: false, width: textWidth(size) });
  let state: State = { size, page: pageOf(outline, all), trail: [], scroll: 0, isDone: false };
  let hasNewTypes = false;
  source.onTypes(() => {
    hasNewTypes = true;
    screen.wake();
  });

  async function draw(wanted: State): Promise<State> {
    const frame = await present(wanted, source);
    screen.draw(frame.rows.map((row) => terminal.paint(row)));
    return frame.state;
  }

  while (screen.isOpen && !state.isDone) {
    if (hasNewTypes || terminal.columns !== state.size.columns || terminal.rows !== state.size.rows) {
      hasNewTypes = false;
      state = await perform({ ...state, size: sizeOf(terminal) }, { type: 'arrange' }, surroundings);
    }
    state = settle(state);
    if (!screen.hasKeys) state = await draw(state);
    const isScanning = state.page.outline.progress !== undefined;
    // Keys arrive only when the event loop turns.
    if (isScanning) setImmediate(() => screen.wake());
    const key = await screen.nextKey();
    if (key) {
      const { effect, ...next } = reduce(state, key);
      if (effect?.type === 'edit' || effect?.type === 'run') await draw(withMessage(next, 'Running: Ctrl-C stops it'));
      state = effect ? await perform(next, effect, surroundings) : next;
    } else if (isScanning) {
      state = withPage(state, { outline: await source.scan(state.page.outline.handle) });
    }
  }
}

/** Shows the explorer until the user quits. `all` starts it with nothing folded. */
export function openExplorer(terminal: Terminal, source: Source, all: boolean): Promise<void> {
  return takeOver(terminal, async (screen) => {
    await inkReady();
    await runExplorer(screen, source, all);
  });
}
