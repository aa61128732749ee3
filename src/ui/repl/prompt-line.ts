import { clearScreenDown, moveCursor } from 'node:readline';
import type { REPLServer } from 'node:repl';
import { stripVTControlCharacters } from 'node:util';
import { forgetDrawnLine, mainPrompt } from '../../compat/repl-server.js';
import { escapeControls } from '../../text/escape.js';
import { widthOfText } from '../../text/width.js';
import { interceptOutput } from '../terminal/held-output.js';
import type { Terminal } from '../terminal/terminal.js';

/** The line being typed, as it stands on the screen. */
export class PromptLine {
  readonly #server: REPLServer;
  readonly #terminal: Terminal;
  /** The prompt's own text, while a frame's label stands in for it. */
  #ownText: string | undefined;
  #stopFollowing: (() => void) | undefined;

  constructor(server: REPLServer, terminal: Terminal) {
    this.#server = server;
    this.#terminal = terminal;
  }

  get hasLabel(): boolean {
    return this.#ownText !== undefined;
  }

  showLabel(label: string | undefined): void {
    if (label !== undefined) this.#ownText ??= mainPrompt(this.#server);
    if (this.#ownText === undefined) return;
    this.#server.setPrompt(label === undefined ? this.#ownText : `${escapeControls(label)}> `);
    if (label === undefined) this.#ownText = undefined;
  }

  /** From now until `stopFollowing`, what the program prints goes above the line. `clear` takes that off the screen. */
  followOutput(clear: () => () => void): void {
    if (this.#stopFollowing) return;
    const server = this.#server;
    const { output } = server;
    // What readline and the hints draw is the line itself, so they write past the interceptor.
    const direct: NodeJS.WritableStream = Object.create(output, { write: { value: output.write.bind(output) } });
    /** The width of printed text that has not ended its line, and goes on where it stopped. */
    let unfinished = 0;
    const restore = interceptOutput(this.#terminal, (bytes, write) => {
      const text = stripVTControlCharacters(bytes.toString());
      if (text === '') return write();
      const redraw = clear();
      if (unfinished > 0) moveCursor(direct, unfinished % this.#terminal.columns, -1);
      const result = write();
      const lastLine = text.slice(text.lastIndexOf('\n') + 1);
      const lastPart = lastLine.split('\r').findLast(Boolean) ?? '';
      unfinished = (lastPart === text ? unfinished : 0) + widthOfText(lastPart);
      if (unfinished > 0) direct.write('\n');
      redraw();
      return result;
    });
    Object.assign(server, { output: direct });
    this.#stopFollowing = () => {
      restore();
      Object.assign(server, { output });
    };
  }

  stopFollowing(): void {
    this.#stopFollowing?.();
    this.#stopFollowing = undefined;
  }

  /** Takes the line off the screen, and returns the function that shows it again. */
  clear(): () => void {
    const { columns, isInteractive } = this.#terminal;
    const { output } = this.#server;
    if (this.#server.terminal && isInteractive) {
      moveCursor(output, -columns, -this.#server.getCursorPos().rows);
      clearScreenDown(output);
    } else output.write('\n');
    return () => {
      forgetDrawnLine(this.#server);
      this.#server.displayPrompt(true);
    };
  }
}
