import { isUtf8 } from 'node:buffer';
import { quote } from '../../text/escape.js';
import { FileError, type Job, type Work } from './job.js';

const [LF, CR] = [0x0a, 0x0d];
export const PIECE_BYTES = 1 << 16;
const LONGEST_EXCERPT = 30;

const MARKS: [bytes: string, encoding: string][] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe\0\0', 'utf-32'],
  ['\0\0\xfe\xff', 'utf-32'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];
const BINARY_FORMATS: [bytes: string, name: string][] = [
  ['PK\x03\x04', 'a zip archive or an Excel workbook'],
  ['\xd0\xcf\x11\xe0', 'an Excel 97 workbook'],
  ['\x1f\x8b', 'compressed with gzip'],
];
/** The characters for 0x80 to 0x9F. Some releases of Node decode Windows-1252 as Latin-1, which lacks them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAMPLED_RUNS = 5000;
const NON_ASCII_RUN = /[\x80-\xff]+/g;

function isUtf8Run(run: string): boolean {
  return isUtf8(Buffer.from(run, 'latin1'));
}

function firstLineThatIsNotUtf8(bytes: Buffer, latin1: string): number | undefined {
  for (const run of latin1.matchAll(NON_ASCII_RUN)) if (!isUtf8Run(run[0])) return lineAt(bytes, run.index);
  return undefined;
}

/** Western text has accents here and there. Other scripts fill whole words, or use bytes that Windows-1252 lacks. */
function isForeignRun(run: string): boolean {
  return /[\x81\x8d\x8f\x90\x9d]/.test(run) || new Set(run.slice(0, 100)).size > 3 || /^[\xc0-\xff]{3}$/.test(run);
}

function requireWindows1252(bytes: Buffer): void {
  const latin1 = bytes.toString('latin1');
  const runs: string[] = [];
  for (const [run] of latin1.matchAll(NON_ASCII_RUN)) if (runs.push(run) === SAMPLED_RUNS) break;
  const areCommon = (test: (run: string) => boolean): boolean => runs.filter(test).length * 5 >= runs.length;
  const cause = areCommon(isUtf8Run)
    ? 'this line is not UTF-8, though other text in the file is. Mend it, or give --encoding'
    : areCommon(isForeignRun) &&
      'the text is neither UTF-8 nor Windows-1252. Give --encoding, such as windows-1251, gbk or shift_jis';
  if (cause) throw new FileError(cause, firstLineThatIsNotUtf8(bytes, latin1));
}

/** In UTF-16, every other byte of delimiters, digits and Latin letters is zero. */
function unmarkedUtf16(head: string): string | undefined {
  const zerosAt = (parity: number): number => [...head].filter((byte, at) => byte === '\0' && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) <= head.length / 5) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function guessEncoding(bytes: Buffer, head: string): string {
  const binary = BINARY_FORMATS.find(([start]) => head.startsWith(start));
  if (binary) throw new FileError(`this is not text: it is ${binary[1]}`);
  const utf16 = unmarkedUtf16(head);
  if (utf16) return utf16;
  if (isUtf8(bytes)) return 'utf-8';
  if (head.includes('\0')) throw new FileError('this is not text: it holds binary data');
  requireWindows1252(bytes);
  return 'windows-1252';
}

function canonicalName(label: string): string {
  try {
    return new TextDecoder(label.replace(/^utf-?16(?=[lb]e$|$)/i, 'utf-16').replace(/^cp932$/i, 'sjis')).encoding;
  } catch {
    throw new FileError(
      `the encoding ${label} is not supported. Try utf-8, utf-16le, windows-1252 or another web name`,
    );
  }
}

function decodeWindows1252(piece: Buffer): string {
  return piece.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

function* transcode(bytes: Buffer, encoding: string, fatal: boolean): Work<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal });
  const pieces: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    const piece = bytes.subarray(start, start + PIECE_BYTES);
    const stream = start + PIECE_BYTES < bytes.length;
    const text = encoding === 'windows-1252' ? decodeWindows1252(piece) : decoder.decode(piece, { stream });
    pieces.push(Buffer.from(text));
    yield 0;
  }
  return Buffer.concat(pieces);
}

/** A file's text as UTF-8 with no byte-order mark, whatever it was saved as. */
export function* toUtf8(file: Buffer, { overrides, note }: Job): Work<Buffer> {
  const head = file.toString('latin1', 0, 512);
  const [mark = '', marked] = MARKS.find(([start]) => head.startsWith(start)) ?? [];
  const bytes = file.subarray(mark.length);
  const declared = overrides.encoding ?? marked;
  const encoding = declared === undefined ? guessEncoding(bytes, head) : canonicalName(declared);
  if (encoding === 'utf-8' && (declared === undefined || isUtf8(bytes))) return bytes;
  if (overrides.encoding === undefined) note(encoding === 'windows-1252' ? 'Windows-1252' : 'UTF-16');
  try {
    return yield* transcode(bytes, encoding, true);
  } catch {
    const text = yield* transcode(bytes, encoding, false);
    throw new FileError(`this line is not valid ${encoding.toUpperCase()}`, lineAt(text, text.indexOf('\ufffd')));
  }
}

/** Where the line after the one that holds `bytes[from]` starts. */
export function nextLineStart(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return Math.min(bytes.length, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
}

/** The number, from 1, of the line that holds `bytes[index]`. */
export function lineAt(bytes: Buffer, index: number): number {
  let line = 1;
  for (let at = 0; at < index; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
  return line;
}

/** A short piece of a file, quoted for a message. */
export function excerpt(text: string): string {
  return quote(text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text);
}

function withLineFeeds(piece: Buffer): Buffer {
  if (!piece.includes(CR)) return piece;
  const copy = Buffer.allocUnsafe(piece.length);
  let length = 0;
  for (let at = 0, end = piece.length; at < end; at++) {
    const byte = piece[at] as number;
    if (byte !== CR) copy[length++] = byte;
    else if (piece[at + 1] !== LF) copy[length++] = LF;
  }
  return copy.subarray(0, length);
}

/**
 * The bytes from `firstLine` on, in pieces of whole lines that end in LF, each with the share read so far.
 * A piece of more than twice the size is a single line.
 */
export function* piecesOf(bytes: Buffer, firstLine = 1, size = PIECE_BYTES): Generator<[Buffer, number]> {
  let start = 0;
  for (let line = 1; line < firstLine && start < bytes.length; line++) start = nextLineStart(bytes, start);
  while (start < bytes.length) {
    const end = nextLineStart(bytes, start + size);
    const piece = withLineFeeds(bytes.subarray(start, end));
    const longLine = piece.length > 2 * size ? piece.lastIndexOf(LF, size) + 1 : 0;
    if (longLine > 0) yield [piece.subarray(0, longLine), start / bytes.length];
    yield [piece.subarray(longLine), end / bytes.length];
    start = end;
  }
}
