import { stopsOf } from '../../../protocol/stops.js';
import { type Row, span } from '../../../text/row.js';
import { truncate } from '../../../text/width.js';
import { drawPanel, innerWidth } from '../../panel/draw.js';
import { displayRows, stopPanel } from '../../panel/stop.js';
import type { Terminal } from '../../terminal/terminal.js';
import type { Call, Command } from '../command.js';
import { limited, panelWidth } from '../show.js';
import { type Debugging, debuggingOf, toDelete } from './debugger.js';

type Viewer = Pick<Call, 'terminal' | 'agent' | 'runCode'>;

const MOST_LOCALS = 12;
const MOST_LOCALS_IN_A_LOG = 50;
/** The frame, the heading of the locals, the count of those left out, and a prompt above and below. */
const OTHER_ROWS = 6;

export function writeCut(terminal: Terminal, rows: Row[]): void {
  terminal.write(rows.map((row) => truncate(row, terminal.columns)));
}

async function displayed({ terminal, agent, runCode }: Viewer, { debugger: state }: Debugging): Promise<Row[]> {
  const values = [];
  for (const expression of state.displays) {
    const room = limited(Math.max(20, innerWidth(terminal) - expression.length - 8));
    values.push({ expression, shown: await runCode(() => stopsOf(agent).show(expression, room)) });
  }
  return displayRows(values);
}

/** Draws the selected frame of a stop. */
export async function showStop(viewer: Viewer, debugging: Debugging): Promise<void> {
  const { terminal } = viewer;
  const { stop, stops } = debugging;
  if (!stop) return;
  const displays = await displayed(viewer, debugging);
  const margin = terminal.rows < 20 ? 1 : terminal.rows < 30 ? 2 : 3;
  const room = terminal.rows - OTHER_ROWS - displays.length - (2 * margin + 1);
  const mostLocals = terminal.isTerminal ? Math.max(3, Math.min(MOST_LOCALS, room)) : MOST_LOCALS_IN_A_LOG;
  const report = await stops.report({ margin, mostLocals, width: panelWidth(terminal) });
  await drawPanel(
    terminal,
    stopPanel(report, { ...stop, displays, width: innerWidth(terminal), hasPrompt: !!terminal.input }),
  );
}

export const display: Command = {
  name: 'display',
  usage: '[EXPR]',
  summary: 'Show a value at every stop, or list those that are shown',
  example: ':display cart.items.length',
  options: [{ name: 'delete', value: 'N', help: 'Stop showing the Nth, or `all`' }],
  takes: 'expression',
  async run(call) {
    const debugging = debuggingOf(call, 'display');
    const { debugger: state } = debugging;
    const deleted = toDelete(call, 'display', state.displays, (_, index) => index + 1);
    const kept = state.displays.filter((expression) => !deleted.includes(expression));
    state.displays = [...new Set(call.text === '' ? kept : [...kept, call.text])];
    const rows = await displayed(call, debugging);
    writeCut(call.terminal, rows.length > 0 ? rows : [[span('Nothing is displayed', 'dim')]]);
  },
};
