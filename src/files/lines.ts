import { quote } from '../text/escape.js';

const LF = 0x0a;
const CR = 0x0d;
const PIECE_BYTES = 1 << 19;
const LONGEST_EXCERPT = 30;

/** The number, from 1, of the line that holds `text[index]`. */
export function lineAt(text: string, index: number): number {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  while (lineEnd.test(text) && lineEnd.lastIndex <= index) line++;
  return line;
}

/** A short piece of a file, quoted for a message. */
export function excerpt(text: string): string {
  return quote(text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text);
}

/** Where the line after the one that holds `bytes[from]` starts. */
function nextLineStart(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return Math.min(bytes.length, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
}

function withLineFeeds(piece: Buffer): Buffer {
  return piece.includes(CR) ? Buffer.from(piece.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1') : piece;
}

/** The bytes from `firstLine` on, in pieces of whole lines that all end in LF, each with the share read so far. */
export function* piecesOf(bytes: Buffer, firstLine = 1, size = PIECE_BYTES): Generator<[Buffer, number]> {
  let start = 0;
  for (let line = 1; line < firstLine && start < bytes.length; line++) start = nextLineStart(bytes, start);
  while (start < bytes.length) {
    const end = nextLineStart(bytes, start + size);
    yield [withLineFeeds(bytes.subarray(start, end)), end / bytes.length];
    start = end;
  }
}
