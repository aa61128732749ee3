import { type Piece, Scanner } from '../text/scanner.js';

// Finds a function's parameter list by its tokens, so that a long body costs nothing.

const LONGEST_SCANNED = 200_000;
/** Names, with defaults that hold no comma, bracket or comment of their own. */
const PLAIN_LIST = /(?:[\w$,.=\s-]|\{\}|\[\]|'[\w-]*')*/.source;
const ONLY_PLAIN_LIST = new RegExp(`^${PLAIN_LIST}$`);
/** Most functions open with only words and such a list, and a module may have hundreds. */
const PLAIN_HEAD = new RegExp(`^([\\w$* ]*)\\((${PLAIN_LIST})\\) *(?:\\{|(=>))`);
const LONGEST_PLAIN_HEAD = 1_000;

export function isPlainList(list: string): boolean {
  return list.length <= LONGEST_PLAIN_HEAD && ONLY_PLAIN_LIST.test(list);
}

export interface Head {
  /** The parameters, without their brackets. */
  list: string;
  /** The offset that V8 gives as the function's position. */
  anchor: number;
  isArrow: boolean;
}

function scan(source: string): Scanner {
  return new Scanner(source.slice(0, LONGEST_SCANNED));
}

/** Throws when the text is not understood. */
export function functionHead(source: string): Head {
  const plain = PLAIN_HEAD.exec(source.slice(0, LONGEST_PLAIN_HEAD));
  if (plain) {
    const isArrow = plain[3] !== undefined;
    return { list: plain[2] as string, anchor: isArrow ? 0 : (plain[1] as string).length, isArrow };
  }
  const scanner = scan(source);
  let previous = scanner.piece();
  for (let next = scanner.token(); ; next = scanner.token()) {
    const isArrow = next.head === '=>';
    if (previous.head === '(') {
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
  const scanner = scan(source);
  scanner.enterClassBody();
  const textOf = (piece: Piece | undefined): string => (piece ? source.slice(piece.start, piece.end) : '');
  const pieces: Piece[] = [];
  for (let next = scanner.token(); next.head !== '}'; next = scanner.token()) {
    const list = pieces.at(-1);
    if (next.head === '{' && list?.head === '(' && /^(['"]?)constructor\1$/.test(textOf(pieces.at(-2)))) {
      const before = pieces.slice(-5, -2).map(textOf).join(' ');
      const isOther = /(^| )(static|function)( async| get| set)?( \*)?$/.test(before);
      if (!isOther) return { list: textOf(list).slice(1, -1), anchor: list.start, isArrow: false };
    }
    pieces.push(scanner.piece(next));
  }
  return undefined;
}

/** The parameters and the body that a text starts with, or undefined when they do not end within it. */
export function textToEndOfBody(text: string): string | undefined {
  try {
    const scanner = scan(text);
    scanner.piece();
    return text.slice(0, scanner.piece().end);
  } catch {
    return undefined;
  }
}
