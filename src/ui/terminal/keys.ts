import { EventEmitter } from 'node:events';
import { StringDecoder } from 'node:string_decoder';
import type { Key } from 'ink';

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: a key's sequence starts with Esc
/** Nothing is bound to Alt, so Esc before a plain character is a key of its own. */
const FIRST_KEY = /^(?:\x1b\[\[?[0-?]*[@-~$]|\x1bO[@-~]|.)/su;
const UNFINISHED = /^\x1b(?:\[[0-?]*|O)?$/;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above

/** How long an Esc waits for the rest of a sequence. */
const ESCAPE_MS = 40;

const NAMES: [keyof Key, string][] = [
  ['upArrow', 'up'],
  ['downArrow', 'down'],
  ['leftArrow', 'left'],
  ['rightArrow', 'right'],
  ['pageUp', 'pageup'],
  ['pageDown', 'pagedown'],
  ['home', 'home'],
  ['end', 'end'],
  ['return', 'enter'],
  ['escape', 'escape'],
  ['backspace', 'backspace'],
  ['delete', 'delete'],
];

/** What `useInput` reports, as one word: the character itself, or a name such as `up`, `ctrl-c` or `shift-tab`. */
export function keyName(input: string, key: Key): string {
  if (key.tab) return key.shift ? 'shift-tab' : 'tab';
  const name = input === '\n' ? 'enter' : (NAMES.find(([flag]) => key[flag])?.[1] ?? input);
  return key.ctrl ? `ctrl-${name}` : name;
}

export function isPrintable(name: string): boolean {
  return /^\P{Cc}$/u.test(name);
}

/** What has been typed and not yet taken. It is taken a key at a time, so that the rest can go back to the prompt. */
export class TypeAhead {
  text = '';
  readonly #decoder = new StringDecoder();
  readonly #onKeys: () => void;
  #escapeTimer: NodeJS.Timeout | undefined;

  constructor(onKeys: () => void) {
    this.#onKeys = onKeys;
  }

  get hasKey(): boolean {
    return this.text !== '' && !(this.#escapeTimer && UNFINISHED.test(this.text));
  }

  add(chunk: Buffer | string): void {
    this.text += this.#decoder.write(chunk);
    clearTimeout(this.#escapeTimer);
    this.#escapeTimer = setTimeout(() => {
      this.#escapeTimer = undefined;
      this.#onKeys();
    }, ESCAPE_MS).unref();
    this.#onKeys();
  }

  take(): string {
    const [sequence = ''] = FIRST_KEY.exec(this.text) ?? [];
    this.text = this.text.slice(sequence.length);
    return sequence;
  }
}

/** The `stdin` that ink is given. On the real one it would change the mode, and read ahead of the key that quits. */
export class InkInput extends EventEmitter {
  readonly isTTY = true;
  #sequence: string | null = null;

  /** False when ink could not read the key. */
  send(sequence: string): boolean {
    // ink 6 reports DEL, which is what the Backspace key sends, as the Delete key.
    this.#sequence = sequence === '\x7f' ? '\b' : sequence;
    try {
      return this.emit('readable');
    } catch {
      // `useInput` throws on Ctrl with a function key that it has no name for.
      return false;
    }
  }

  read(): string | null {
    const sequence = this.#sequence;
    this.#sequence = null;
    return sequence;
  }

  setEncoding(): void {}
  setRawMode(): void {}
  ref(): void {}
  unref(): void {}
}
