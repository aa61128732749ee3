import { type Options, type Token, type TokenType, tokenizer, tokTypes } from 'acorn';

// Finds a function's parameter list by its tokens, so that a long body costs nothing.

/** A function's text is parsed away from the module, class or method that it was written in. */
export const OUT_OF_CONTEXT: Options = {
  ecmaVersion: 'latest',
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

const LONGEST_SCANNED = 200_000;
const { arrow, braceL, braceR, bracketL, bracketR, dollarBraceL, eof, parenL, parenR } = tokTypes;
const OPENERS = new Set([parenL, bracketL, braceL, dollarBraceL]);
const CLOSERS = new Set([parenR, bracketR, braceR]);

export interface Head {
  /** The parameters, without their brackets. */
  list: string;
  /** The offset that V8 gives as the function's position. */
  anchor: number;
  isArrow: boolean;
}

/** A token, or a whole bracketed group named after its opener. */
interface Piece {
  type: TokenType;
  start: number;
  end: number;
}

class Scanner {
  readonly #tokens: { getToken(): Token };

  constructor(source: string) {
    this.#tokens = tokenizer(source.slice(0, LONGEST_SCANNED), OUT_OF_CONTEXT);
  }

  token(): Piece {
    const token = this.#tokens.getToken();
    if (token.type === eof) throw new SyntaxError('the text ended early');
    return token;
  }

  /** Reads on to the bracket that closes `first`, if that is an opening one. */
  piece(first = this.token()): Piece {
    let last = first;
    for (let depth = Number(OPENERS.has(first.type)); depth > 0; ) {
      last = this.token();
      depth += Number(OPENERS.has(last.type)) - Number(CLOSERS.has(last.type));
    }
    return { type: first.type, start: first.start, end: last.end };
  }
}

/** Throws when the text is not understood. */
export function functionHead(source: string): Head {
  const scanner = new Scanner(source);
  let previous = scanner.piece();
  for (let next = scanner.token(); ; next = scanner.token()) {
    const isArrow = next.type === arrow;
    if (previous.type === parenL) {
      return {
        list: source.slice(previous.start + 1, previous.end - 1),
        anchor: isArrow ? 0 : previous.start,
        isArrow,
      };
    }
    if (isArrow) return { list: source.slice(previous.start, previous.end), anchor: 0, isArrow };
    previous = scanner.piece(next);
  }
}

/** The head of a class's own constructor, or undefined when it has none. Throws when that cannot be told. */
export function constructorHead(source: string): Head | undefined {
  if (!source.includes('constructor')) return undefined;
  const scanner = new Scanner(source);
  enterClassBody(scanner);
  const textOf = (piece: Piece | undefined): string => (piece ? source.slice(piece.start, piece.end) : '');
  const pieces: Piece[] = [];
  for (let next = scanner.token(); next.type !== braceR; next = scanner.token()) {
    const list = pieces.at(-1);
    if (next.type === braceL && list?.type === parenL && /^(['"]?)constructor\1$/.test(textOf(pieces.at(-2)))) {
      const before = pieces.slice(-5, -2).map(textOf).join(' ');
      const isOther = /(^| )(static|function)( async| get| set)?( \*)?$/.test(before);
      if (!isOther) return { list: textOf(list).slice(1, -1), anchor: list.start, isArrow: false };
    }
    pieces.push(scanner.piece(next));
  }
  return undefined;
}

/** What follows `extends` may be a class or a function, whose body comes first. */
function enterClassBody(scanner: Scanner): void {
  let bodies = 0;
  for (let token = scanner.token(); token.type !== braceL || --bodies > 0; token = scanner.token()) {
    if (token.type === tokTypes._class || token.type === tokTypes._function) bodies++;
    scanner.piece(token);
  }
}

/** The parameters and the body that a text starts with, or undefined when they do not end within it. */
export function textToEndOfBody(text: string): string | undefined {
  try {
    const scanner = new Scanner(text);
    scanner.piece();
    return text.slice(0, scanner.piece().end);
  } catch {
    return undefined;
  }
}
