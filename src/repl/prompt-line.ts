import { clearScreenDown, moveCursor } from 'node:readline';
import { escapeControls } from '../text/escape.js';
import type { Prompt } from './prompt.js';
import { mainPrompt } from './server-internals.js';

/** The line being typed, as it stands on the screen. */
export class PromptLine {
  readonly #prompt: Prompt;
  /** The prompt's own text, while a frame's label stands in for it. */
  #ownText: string | undefined;

  constructor(prompt: Prompt) {
    this.#prompt = prompt;
  }

  get hasLabel(): boolean {
    return this.#ownText !== undefined;
  }

  showLabel(label: string | undefined): void {
    const { server } = this.#prompt;
    if (label !== undefined) this.#ownText ??= mainPrompt(server);
    if (this.#ownText === undefined) return;
    server.setPrompt(label === undefined ? this.#ownText : `${escapeControls(label)}> `);
    if (label === undefined) this.#ownText = undefined;
  }

  /** Takes the line off the screen. The function returned shows the prompt, if it is time for one. */
  clear(): () => void {
    const { server, terminal, hints, isWaitingForInput } = this.#prompt;
    const canErase = isWaitingForInput && server.terminal && terminal.isInteractive;
    const rowsAbove = canErase ? server.getCursorPos().rows : 0;
    if (canErase) {
      hints?.hide();
      moveCursor(terminal.output, -terminal.columns, -rowsAbove);
      clearScreenDown(terminal.output);
    } else if (isWaitingForInput) terminal.output.write('\n');
    return () => {
      // readline goes up that far before it draws.
      terminal.output.write('\n'.repeat(rowsAbove));
      server.displayPrompt(true);
    };
  }
}
