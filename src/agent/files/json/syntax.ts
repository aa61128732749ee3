import { checkGrowth } from '../heap.js';
import { FileError, type Job, type Work } from '../job.js';
import { excerpt, lineAt, nextLineStart, PIECE_BYTES } from '../text.js';

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)(?![\w.])/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string
const STRING_PART = /[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;

/**
 * Walks through text that JSON.parse has refused, which gives no position for most faults. It blanks comments and
 * trailing commas in the bytes, finds where each value ends, and throws a FileError at what is really wrong.
 */
export class JsonWalker {
  /** Whether the value that `hasAnother` found starts a line. */
  isOnNewLine = false;
  readonly #bytes: Buffer;
  /** One character for each byte. Node keeps a long Latin-1 string outside the heap. */
  readonly #text: string;
  readonly #firstLine: number;
  readonly #note: Job['note'];
  #at = 0;

  constructor(bytes: Buffer, firstLine: number, note: Job['note']) {
    this.#bytes = bytes;
    this.#text = bytes.toString('latin1');
    this.#firstLine = firstLine;
    this.#note = note;
  }

  /** The share of the text that lies behind. */
  get share(): number {
    return this.#at / this.#text.length;
  }

  get isAtEnd(): boolean {
    this.#skipSpace();
    return this.#at === this.#text.length;
  }

  /** Whether another value starts here. Throws at anything else, and at a bare word or number in the middle of a line. */
  hasAnother(isAllowed: boolean): boolean {
    const end = this.#at;
    const hasComma = this.#take(',');
    if (hasComma) this.#blank(this.#at - 1, this.#at);
    if (this.isAtEnd) return false;
    const start = this.#at;
    this.isOnNewLine = /[\r\n]/.test(this.#text.slice(end, start));
    const startsValue = /["[{]/.test(this.#text.charAt(start)) || (this.isOnNewLine && this.#skip(SCALAR));
    this.#at = start;
    if (!isAllowed || !startsValue || (hasComma && !this.isOnNewLine)) this.#expected('the end of the JSON');
    return true;
  }

  /** The bytes of the next value, which are now plain JSON. */
  *value(): Work<Buffer> {
    this.#skipSpace();
    const start = this.#at;
    const closers: string[] = [];
    let pausedAt = start;
    do {
      if (this.#at > pausedAt + PIECE_BYTES) {
        pausedAt = this.#at;
        checkGrowth(closers.length, 'items');
        yield this.share;
      }
      if (closers.at(-1) === '}') this.#key();
      const closer = this.#take('{') ? '}' : this.#take('[') ? ']' : undefined;
      if (closer && !this.#take(closer)) {
        closers.push(closer);
        continue;
      }
      if (!closer && !this.#string() && !this.#skip(SCALAR)) this.#expected('a value');
      while (closers.length > 0 && !this.#takeSeparator(closers.at(-1) as string)) {
        const innermost = closers.pop() as string;
        if (!this.#take(innermost)) this.#expected(`',' or '${innermost}'`);
      }
    } while (closers.length > 0);
    return this.#bytes.subarray(start, this.#at);
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const isThere = pattern.test(this.#text);
    if (isThere) this.#at = pattern.lastIndex;
    return isThere;
  }

  /** Lines keep their numbers. */
  #blank(start: number, end: number): void {
    for (let at = start; at < end; at++) if (!'\r\n'.includes(this.#text.charAt(at))) this.#bytes[at] = 0x20;
    this.#note('comments or trailing commas left out');
  }

  #skipSpace(): void {
    for (;;) {
      if (this.#text.charCodeAt(this.#at) <= 0x20) this.#skip(SPACE);
      const start = this.#at;
      if (this.#text[start] !== '/') return;
      if (this.#text[start + 1] === '/') this.#at = nextLineStart(this.#bytes, start);
      else if (this.#text[start + 1] !== '*') return;
      else {
        const end = this.#text.indexOf('*/', start + 2);
        if (end < 0) this.#fail('a comment is not closed');
        this.#at = end + 2;
      }
      this.#blank(start, this.#at);
    }
  }

  #take(character: string): boolean {
    this.#skipSpace();
    const isThere = this.#text[this.#at] === character;
    if (isThere) this.#at++;
    return isThere;
  }

  /** Takes a comma, and says whether a member follows it. */
  #takeSeparator(closer: string): boolean {
    if (!this.#take(',')) return false;
    const comma = this.#at - 1;
    this.#skipSpace();
    if (this.#text[this.#at] !== closer) return true;
    this.#blank(comma, comma + 1);
    return false;
  }

  #string(): boolean {
    if (!this.#take('"')) return false;
    while (this.#text[this.#at] !== '"' && this.#skip(STRING_PART));
    const next = this.#text[this.#at] ?? '\n';
    if (next === '\\') this.#fail(`\\${[...this.#ahead()][1] ?? ''} is not an escape that JSON has`);
    if (next === '\n' || next === '\r') this.#fail('a string is not closed');
    if (next !== '"') this.#fail(`a string holds the control character ${excerpt(next)}`);
    this.#at++;
    return true;
  }

  #key(): void {
    if (!this.#string()) this.#expected('a key in double quotes');
    if (!this.#take(':')) this.#expected("':'");
  }

  #ahead(): string {
    return this.#bytes.toString('utf8', this.#at, this.#at + 40);
  }

  #expected(what: string): never {
    const found = /^([\w.+-]+|.)/su.exec(this.#ahead())?.[0];
    this.#fail(`expected ${what}, but ${found ? `found ${excerpt(found)}` : 'the JSON ends here'}`);
  }

  #fail(cause: string): never {
    const at = Math.min(this.#at, this.#text.trimEnd().length);
    throw new FileError(cause, this.#firstLine - 1 + lineAt(this.#bytes, at));
  }
}
