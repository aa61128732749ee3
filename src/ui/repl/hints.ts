import type { Key } from 'node:readline';
import type { REPLServer } from 'node:repl';
import { earlierLines } from '../../compat/repl-server.js';
import { span } from '../../text/row.js';
import type { Terminal } from '../terminal/terminal.js';
import type { Hint, Typing } from './assist.js';

/** The milliseconds without a key before a quick try at a hint, and then before a slow one. */
const PAUSES = { hasty: 25, patient: 400 };
const LONGEST_HINTED = 5000;
const CLEAR_BELOW = '\x1b[J';

function moveTo(column: number, rowsDown: number): string {
  return `${rowsDown === 0 ? '' : `\x1b[${Math.abs(rowsDown)}${rowsDown > 0 ? 'B' : 'A'}`}\x1b[${column + 1}G`;
}

interface HintSource {
  /** False while an input runs, and once the prompt is closed. */
  isTyping(): boolean;
  hintFor(typing: Typing): Promise<Hint>;
}

/** The dim text round the line being typed: the rest of a name after it, and a preview or a signature below it. */
export class Hints {
  readonly #server: REPLServer;
  readonly #terminal: Terminal;
  readonly #source: HintSource;
  #timer: NodeJS.Timeout | undefined;
  #shown: Hint | undefined;

  constructor(server: REPLServer, terminal: Terminal, source: HintSource) {
    this.#server = server;
    this.#terminal = terminal;
    this.#source = source;
  }

  /** Clears the hints. As in `node`, Enter and → accept the rest of a name. */
  beforeKey({ name, ctrl, meta }: Key): void {
    const { rest = '', completesName = false } = this.#shown ?? {};
    this.hide();
    const accepts = name === 'right' || (completesName && (name === 'return' || name === 'enter'));
    if (rest && accepts && !ctrl && !meta) this.#server.write(rest);
  }

  showSoon(pace: Typing['pace'] = 'hasty'): void {
    clearTimeout(this.#timer);
    const timer = setTimeout(() => void this.#show(timer, pace), PAUSES[pace]).unref();
    this.#timer = timer;
  }

  hide(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#shown) this.#writeAtEnd(CLEAR_BELOW, 0);
    this.#shown = undefined;
  }

  /** Takes the hints off the screen for some output, and returns the function that puts them back. */
  lift(): () => void {
    const [hint, timer] = [this.#shown, this.#timer];
    if (hint) this.#writeAtEnd(CLEAR_BELOW, 0);
    this.#shown = undefined;
    return () => {
      if (hint && this.#timer === timer) this.#draw(hint);
    };
  }

  async #show(timer: NodeJS.Timeout, pace: Typing['pace']): Promise<void> {
    const [server, terminal] = [this.#server, this.#terminal];
    const isWanted = (): boolean => this.#timer === timer && this.#source.isTyping() && !server.editorMode;
    if (!isWanted() || server.line.trim() === '' || server.line.length > LONGEST_HINTED) return;
    const earlier = earlierLines(server).slice(-LONGEST_HINTED);
    const end = this.#endOfLine();
    const [input, cursor] = [earlier + server.line, earlier.length + server.cursor];
    const hint = await this.#source.hintFor({ input, cursor, room: terminal.columns - end.cols - 1, pace });
    if (!isWanted()) return;
    this.#draw(hint);
    if (hint.needsTime && pace === 'hasty') this.showSoon('patient');
    else void hint.improved?.then(() => isWanted() && this.showSoon());
  }

  #draw(hint: Hint): void {
    const terminal = this.#terminal;
    const hasRoomBelow = this.#endOfLine().rows + 2 <= terminal.rows;
    // Without colour, only the slashes tell a hint from the input.
    const marker = terminal.hasColor ? '' : '// ';
    const rest = hint.rest && terminal.paint([span(marker && ` ${marker}`), span(hint.rest, 'dim')]);
    const below = hint.below && hasRoomBelow ? `\r\n${marker}${terminal.paint(hint.below)}` : '';
    if (rest || below || this.#shown) this.#writeAtEnd(CLEAR_BELOW + rest + below, below ? 1 : 0);
    this.#shown = rest || below ? hint : undefined;
  }

  #endOfLine(): { rows: number; cols: number } {
    const server = this.#server;
    const { cursor } = server;
    const end = Object.assign(server, { cursor: server.line.length }).getCursorPos();
    Object.assign(server, { cursor });
    return end;
  }

  /** Writes after the input, and puts the cursor back. A saved position would not survive a scroll. */
  #writeAtEnd(text: string, newRows: number): void {
    const cursor = this.#server.getCursorPos();
    const end = this.#endOfLine();
    const down = end.rows - cursor.rows;
    this.#server.output.write(moveTo(end.cols, down) + text + moveTo(cursor.cols, -down - newRows));
  }
}
