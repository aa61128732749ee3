import jsTokens, { type Token } from 'js-tokens';

/** A token of JavaScript, or a whole bracketed group. */
export interface Piece {
  /** The text of the token, or of the group's opener. */
  head: string;
  start: number;
  end: number;
  /** 1 for a token that opens a group, -1 for one that closes it. */
  step: number;
}

const STEPS = new Map(Object.entries({ '(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1 }));
const TEMPLATE_STEPS = new Map(Object.entries({ TemplateHead: 1, TemplateTail: -1 }));
const BLANKS = new Set(['WhiteSpace', 'LineTerminatorSequence', 'SingleLineComment', 'MultiLineComment']);

/** Reads code by its tokens and no further than asked. A parser would take ten times as long. */
export class Scanner {
  readonly #tokens: Iterator<Token>;
  #offset = 0;

  constructor(source: string) {
    this.#tokens = jsTokens(source)[Symbol.iterator]();
  }

  /** Undefined at the end of the text. */
  next(): Piece | undefined {
    for (let read = this.#tokens.next(); !read.done; read = this.#tokens.next()) {
      const { type, value } = read.value;
      const start = this.#offset;
      this.#offset += value.length;
      if (BLANKS.has(type)) continue;
      const step = type === 'Punctuator' ? STEPS.get(value) : TEMPLATE_STEPS.get(type);
      return { head: value, start, end: this.#offset, step: step ?? 0 };
    }
    return undefined;
  }

  token(): Piece {
    const token = this.next();
    if (!token) throw new SyntaxError('the text ended early');
    return token;
  }

  /** Reads on to the bracket that closes `first`, if that is an opening one. */
  piece(first = this.token()): Piece {
    if (first.step <= 0) return first;
    for (let depth = 1; depth > 0; ) depth += this.token().step;
    return { ...first, end: this.#offset, step: 0 };
  }

  /** Reads a class up to its body. What follows `extends` may be a class or a function, whose body comes first. */
  enterClassBody(): void {
    let bodies = 0;
    let previous = '';
    for (let token = this.token(); token.head !== '{' || --bodies > 0; token = this.token()) {
      if ((token.head === 'class' || token.head === 'function') && previous !== '.') bodies++;
      previous = this.piece(token).head;
    }
  }
}
