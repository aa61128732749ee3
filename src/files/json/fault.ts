import { FileError } from '../job.js';
import { excerpt, lineAt } from '../lines.js';

// JSON.parse gives no position for most faults, so a text that it has refused is walked again here.

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string
const STRING_PART = /[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;

class Walker {
  readonly #text: string;
  readonly #firstLine: number;
  #at = 0;

  constructor(text: string, firstLine: number) {
    this.#text = text;
    this.#firstLine = firstLine;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const isThere = pattern.test(this.#text);
    if (isThere) this.#at = pattern.lastIndex;
    return isThere;
  }

  #take(character: string): boolean {
    this.#skip(SPACE);
    const isThere = this.#text[this.#at] === character;
    if (isThere) this.#at++;
    return isThere;
  }

  #fail(cause: string): never {
    const at = Math.min(this.#at, this.#text.trimEnd().length);
    throw new FileError(cause, this.#firstLine - 1 + lineAt(this.#text, at));
  }

  #expected(what: string): never {
    const found = /^([\w.+-]+|.)/su.exec(this.#text.slice(this.#at, this.#at + 40))?.[0];
    this.#fail(`expected ${what}, but ${found ? `found ${excerpt(found)}` : 'the JSON ends here'}`);
  }

  #string(): boolean {
    if (!this.#take('"')) return false;
    while (this.#skip(STRING_PART));
    const next = this.#text[this.#at] ?? '\n';
    if (next === '\\') this.#fail(`\\${this.#text.charAt(this.#at + 1)} is not an escape that JSON has`);
    if (next === '\n' || next === '\r') this.#fail('a string is not closed');
    if (next !== '"') this.#fail(`a string holds the control character ${excerpt(next)}`);
    this.#at++;
    return true;
  }

  #key(): void {
    if (!this.#string()) this.#expected('a key in double quotes');
    if (!this.#take(':')) this.#expected("':'");
  }

  walk(): never {
    const closers: string[] = [];
    do {
      if (closers.at(-1) === '}') this.#key();
      const closer = this.#take('{') ? '}' : this.#take('[') ? ']' : undefined;
      if (closer && !this.#take(closer)) {
        closers.push(closer);
        continue;
      }
      if (!closer && !this.#string() && !this.#skip(SCALAR)) this.#expected('a value');
      while (closers.length > 0 && !this.#take(',')) {
        const innermost = closers.pop() as string;
        if (!this.#take(innermost)) this.#expected(`',' or '${innermost}'`);
      }
    } while (closers.length > 0);
    this.#skip(SPACE);
    this.#expected('the end of the JSON');
  }
}

/** Throws the line and cause of the first fault in a text that is not JSON. */
export function throwFault(text: string, firstLine = 1): never {
  return new Walker(text, firstLine).walk();
}
