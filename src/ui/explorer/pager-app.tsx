import { Box, useApp, useInput } from 'ink';
import { type ReactElement, useEffect, useReducer } from 'react';
import { formatCount } from '../../text/count.js';
import { glyphs, type Row, span, textOf } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import { Lines, TerminalContext } from '../panel/frame.js';
import { type FullScreen, takeOver } from '../terminal/full-screen.js';
import { isPrintable, keyName } from '../terminal/keys.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { clamp } from './moves.js';

interface PagerState {
  rows: Row[];
  /** The rows, wrapped to the window. */
  lines: Row[];
  size: Size;
  top: number;
  query: string;
  mode: 'reading' | 'typing' | 'missing' | 'done';
}

/** Each key's new top line, given the present one and the window's height. */
const MOVES: [string[], (top: number, height: number) => number][] = [
  [['j', 'down', 'enter', 'ctrl-n'], (top) => top + 1],
  [['k', 'up', 'ctrl-p'], (top) => top - 1],
  [[' ', 'f', 'pagedown', 'ctrl-f'], (top, height) => top + height],
  [['b', 'pageup', 'ctrl-b'], (top, height) => top - height],
  [['d', 'ctrl-d'], (top, height) => top + Math.ceil(height / 2)],
  [['u', 'ctrl-u'], (top, height) => top - Math.ceil(height / 2)],
  [['g', 'home'], () => 0],
  [['G', 'end'], () => Infinity],
];

/** The window less its status line. */
function heightOf({ size }: PagerState): number {
  return Math.max(1, size.rows - 1);
}

function resized(state: PagerState, size: Size): PagerState {
  const lines = state.rows.flatMap((row) => wrap(row, size.columns));
  return { ...state, size, lines, top: Math.floor((state.top * lines.length) / (state.lines.length || 1)) };
}

function search(state: PagerState, direction: 1 | -1): PagerState {
  const query = state.query.toLowerCase();
  const matches = (line: Row, index: number): boolean =>
    (index - state.top) * direction > 0 && textOf(line).toLowerCase().includes(query);
  const top = direction > 0 ? state.lines.findIndex(matches) : state.lines.findLastIndex(matches);
  return top < 0 ? { ...state, mode: 'missing' } : { ...state, mode: 'reading', top };
}

function type(state: PagerState, key: string): PagerState {
  if (isPrintable(key)) return { ...state, query: state.query + key };
  if (key === 'backspace') return { ...state, query: state.query.replace(/.$/u, '') };
  if (key === 'enter') return search(state, 1);
  return key === 'escape' || key === 'ctrl-c' ? { ...state, mode: 'reading' } : state;
}

function press(state: PagerState, key: string): PagerState {
  if (state.mode === 'typing') return type(state, key);
  if (['q', 'escape', 'ctrl-c'].includes(key)) return { ...state, mode: 'done' };
  if (key === 'n' || key === 'N') return search(state, key === 'n' ? 1 : -1);
  if (key === '/') return { ...state, mode: 'typing', query: '' };
  const move = MOVES.find(([names]) => names.includes(key))?.[1];
  return { ...state, mode: 'reading', top: move?.(state.top, heightOf(state)) ?? state.top };
}

/** Takes a key's name, or the window's new size. */
function reduce(before: PagerState, action: string | Size): PagerState {
  const state = typeof action === 'string' ? press(before, action) : resized(before, action);
  return { ...state, top: clamp(state.top, 0, state.lines.length - heightOf(state)) };
}

function statusRow(state: PagerState): Row {
  const { lines, top, query, mode } = state;
  if (mode === 'typing') return [span(`/${query}`), span(' ', 'selected')];
  const [first, last, total] = [top + 1, Math.min(lines.length, top + heightOf(state)), lines.length].map(formatCount);
  const hints =
    mode === 'missing'
      ? span(` no more of ${query}`, 'dim')
      : glyphs(' q quit  ↑↓ scroll  Space page  / search  n next');
  return [span(` ${first}-${last} of ${total} `, 'selected'), hints];
}

function Pager({ screen, rows }: { screen: FullScreen; rows: Row[] }): ReactElement {
  const { exit } = useApp();
  const [state, dispatch] = useReducer(reduce, screen.terminal.size, (size) =>
    resized({ rows, lines: [], size, top: 0, query: '', mode: 'reading' }, size),
  );
  useInput((input, key) => dispatch(keyName(input, key)));
  useEffect(() => {
    if (state.mode === 'done') exit();
    else screen.requestKey(() => dispatch(screen.terminal.size));
  }, [state, screen, exit]);

  const { lines, top, size } = state;
  return (
    <Box flexDirection="column" justifyContent="space-between" height={size.rows}>
      <Lines rows={lines.slice(top, top + heightOf(state))} width={size.columns} />
      {size.rows > 1 && <Lines rows={[statusRow(state)]} width={size.columns} />}
    </Box>
  );
}

export function openPager(terminal: Terminal, rows: Row[]): Promise<void> {
  return takeOver(terminal, (screen) =>
    screen.mount(
      <TerminalContext value={terminal}>
        <Pager screen={screen} rows={rows} />
      </TerminalContext>,
    ),
  );
}
