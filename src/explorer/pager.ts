import { type FullScreen, takeOver } from '../terminal/takeover.js';
import { isPrintable, type Key } from '../terminal/takeover-keys.js';
import type { Terminal } from '../terminal/terminal.js';
import { formatCount } from '../text/count.js';
import { type Row, span, textOf } from '../text/row.js';
import { truncate, wrap } from '../text/width.js';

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

class Pager {
  isDone = false;
  #lines: Row[] = [];
  #top = 0;
  #height = 1;
  #query = '';
  #isTyping = false;
  #isMissing = false;

  layOut(lines: Row[]): void {
    this.#top = Math.floor((this.#top * lines.length) / (this.#lines.length || 1));
    this.#lines = lines;
  }

  press(key: Key): void {
    this.#isMissing = false;
    if (this.#isTyping) this.#type(key);
    else if (['q', 'escape', 'ctrl-c'].includes(key.name)) this.isDone = true;
    else if (key.name === 'n' || key.name === 'N') this.#search(key.name === 'n' ? 1 : -1);
    else if (key.name === '/') [this.#isTyping, this.#query] = [true, ''];
    else this.#top = MOVES.find(([names]) => names.includes(key.name))?.[1](this.#top, this.#height) ?? this.#top;
  }

  /** The window's rows, the last of them the status line. */
  window(rows: number): Row[] {
    const total = this.#lines.length;
    this.#height = Math.max(1, rows - 1);
    this.#top = Math.max(0, Math.min(this.#top, total - this.#height));
    const shown = Array.from({ length: this.#height }, (_, y) => this.#lines[this.#top + y] ?? []);
    const end = Math.min(total, this.#top + this.#height);
    const place = span(` ${formatCount(this.#top + 1)}-${formatCount(end)} of ${formatCount(total)} `, 'selected');
    const hints = this.#isMissing ? `no more of ${this.#query}` : 'q quit  ↑↓ scroll  Space page  / search  n next';
    return [
      ...shown,
      this.#isTyping ? [span(`/${this.#query}`), span(' ', 'selected')] : [place, span(` ${hints}`, 'dim')],
    ];
  }

  #type(key: Key): void {
    if (isPrintable(key)) this.#query += key.name;
    else if (key.name === 'backspace') this.#query = this.#query.replace(/.$/u, '');
    else if (['enter', 'escape', 'ctrl-c'].includes(key.name)) this.#isTyping = false;
    if (key.name === 'enter') this.#search(1);
  }

  #search(direction: 1 | -1): void {
    const query = this.#query.toLowerCase();
    const matches = (line: Row, index: number): boolean =>
      (index - this.#top) * direction > 0 && textOf(line).toLowerCase().includes(query);
    const found = direction > 0 ? this.#lines.findIndex(matches) : this.#lines.findLastIndex(matches);
    if (found < 0) this.#isMissing = true;
    else this.#top = found;
  }
}

async function browse(screen: FullScreen, rows: Row[]): Promise<void> {
  const { terminal } = screen;
  const pager = new Pager();
  let width = 0;
  while (screen.isOpen && !pager.isDone) {
    if (width !== terminal.columns) {
      width = terminal.columns;
      pager.layOut(rows.flatMap((row) => wrap(row, width)));
    }
    screen.draw(pager.window(terminal.rows).map((row) => terminal.paint(truncate(row, width))));
    const key = await screen.nextKey();
    if (key) pager.press(key);
  }
}

/** Writes the rows, or pages through them on the alternate screen when they are taller than the window. */
export async function page(terminal: Terminal, rows: Row[]): Promise<void> {
  const fits = (): boolean =>
    rows.length < terminal.rows && rows.flatMap((row) => wrap(row, terminal.columns)).length < terminal.rows;
  if (!terminal.isInteractive || fits()) terminal.write(rows);
  else await takeOver(terminal, (screen) => browse(screen, rows));
}
