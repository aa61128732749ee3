import { Refusal } from '../../../protocol/steps.js';
import { CATCH_MODES, stopsOf } from '../../../protocol/stops.js';
import { alignColumns } from '../../../text/columns.js';
import { countOf } from '../../../text/count.js';
import { type Row, span } from '../../../text/row.js';
import type { Call, Command } from '../command.js';
import {
  type Debugging,
  debuggingOf,
  formatBreakpoint,
  type KnownBreakpoint,
  parseBreakpoint,
  toDelete,
} from './debugger.js';
import { writeCut } from './stop.js';

const CATCH_MEANINGS = {
  all: 'Stopping at each throw in your own files, and at each that reaches them.',
  uncaught: 'Stopping at an error that would end the program.',
  off: 'Not stopping at errors.',
};

function breakpointCells(breakpoint: KnownBreakpoint): Row[] {
  const { id, bound, hits } = breakpoint;
  const state = bound ? span(hits > 0 ? countOf(hits, 'hit') : '', 'dim') : span('not bound yet', 'warning');
  return [[span(`${id}`, 'strong')], [span(formatBreakpoint(breakpoint))], [state]];
}

async function add(call: Call, { debugger: state, stops, stop }: Debugging): Promise<void> {
  const current = stop && (await stops.report({ margin: 0, mostLocals: 0 }));
  const parsed = parseBreakpoint(call.text, current?.location.file);
  const replaced = state.breakpoints.find(({ place }) => JSON.stringify(place) === JSON.stringify(parsed.place));
  if (replaced) state.remove(replaced.id);
  const breakpoint = state.register(parsed);
  state.skipsStops = false;
  try {
    await call.runCode(() => stopsOf(call.agent).addBreakpoint(breakpoint));
  } catch (failure) {
    state.remove(breakpoint.id);
    // A mistyped condition must not cost the breakpoint that was there.
    if (replaced) {
      state.breakpoints.push(replaced);
      for (const thread of state.threads) thread.addBreakpoint(replaced).catch(() => {});
    }
    throw failure;
  }
  // A function is a value of one thread, and a file may be loaded by any.
  const others = 'file' in breakpoint.place ? [...state.threads].filter((thread) => thread !== stops) : [];
  for (const thread of others) thread.addBreakpoint(breakpoint).catch(() => {});
  const wait = breakpoint.bound ? '' : ' · not bound yet: no code is loaded for that line';
  call.terminal.write([
    [span(`Breakpoint ${breakpoint.id} at ${formatBreakpoint(breakpoint)}`), span(wait, 'warning')],
  ]);
}

export const setBreakpoint: Command = {
  name: 'break',
  aliases: ['b'],
  usage: '[PLACE]',
  summary: 'Set a breakpoint, or list them',
  help:
    'PLACE is `FILE:LINE`, a `LINE` of the current file, or an expression for a function, method or setter.\n' +
    'It may be followed by `if CONDITION`, and by `log EXPR` to print and go on. It needs `--debug` or `--attach`.',
  example: ':break cart.ts:12 if total > 100',
  options: [{ name: 'delete', value: 'N', help: 'Delete breakpoint N, or `all`' }],
  takes: 'words',
  async run(call) {
    const debugging = debuggingOf(call, 'break');
    const { debugger: state } = debugging;
    if (call.text !== '' && !call.options.delete) return add(call, debugging);
    for (const { id } of toDelete(call, 'breakpoint', state.breakpoints, ({ id }) => id)) state.remove(id);
    const rows = alignColumns(state.breakpoints.map(breakpointCells));
    writeCut(call.terminal, rows.length > 0 ? rows : [[span('No breakpoints', 'dim')]]);
  },
};

export const catchErrors: Command = {
  name: 'catch',
  usage: '[MODE]',
  summary: 'Choose the errors to stop at: all, uncaught or off',
  help: '`all` also stops where your own files throw, or where a throw first reaches them, though it would be caught.',
  example: ':catch all',
  takes: 'words',
  complete: (words) => (words.length === 0 ? [...CATCH_MODES] : []),
  run(call) {
    const { debugger: state } = debuggingOf(call, 'catch');
    const mode = call.text === '' ? state.catches : CATCH_MODES.find((name) => name === call.text);
    if (!mode) throw new Refusal(`:catch takes all, uncaught or off, not ${call.text}.`);
    state.catches = mode;
    for (const thread of state.threads) void thread.setCatches(mode);
    call.terminal.write([[span(CATCH_MEANINGS[mode], 'dim')]]);
  },
};
