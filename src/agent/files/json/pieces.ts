import { checkGrowth, checkHeap } from '../heap.js';
import type { Work } from '../job.js';
import { PIECE_BYTES } from '../text.js';
import { defineMember } from '../user-realm.js';
import type { LosslessParser } from './numbers.js';

// JSON.parse cannot be stopped, tells no progress and may fill the heap, so it is handed a few members at a time.

const [QUOTE, COMMA, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [...'",\\[]{}'].map((sign) =>
  sign.charCodeAt(0),
);
const DEEPEST_SPLIT = 32;
/** What parsing takes of the heap for each byte, at worst. */
const HEAP_PER_BYTE = { string: 4, nested: 40 };

interface Landmarks {
  /** The container's closing bracket, or else the last comma between its members. */
  cut: number | undefined;
  /** The opening bracket of its first member that has one. */
  child: number | undefined;
}

/** Looks as far as `end`, and further only until there is a cut, or a child if one will do. */
function scan(bytes: Buffer, start: number, end: number, mayDescend: boolean): Landmarks {
  const { length } = bytes;
  let depth = 0;
  let cut: number | undefined;
  let child: number | undefined;
  for (let at = start; at < length; at++) {
    if (at >= end && (cut !== undefined || (mayDescend && child !== undefined))) break;
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === COMMA) {
      if (depth === 0) cut = at;
    } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      child ??= at;
      depth++;
    } else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --depth < 0) return { cut: at, child };
  }
  return { cut, child };
}

function skipSpace(bytes: Buffer, from: number): number {
  let at = from;
  while (bytes[at] === 0x20 || bytes[at] === 0x0a || bytes[at] === 0x0d || bytes[at] === 0x09) at++;
  return at;
}

function check(isValid: boolean): asserts isValid {
  if (!isValid) throw new SyntaxError('not JSON');
}

type Members = Record<string, unknown>;

/** Adds the members to the container, and says how many there were. */
function merge(container: object, members: Members): number {
  if (Array.isArray(container) && Array.isArray(members)) {
    for (let index = 0; index < members.length; index++) container[container.length] = members[index];
    return members.length;
  }
  const keys = Object.keys(members);
  for (const key of keys) defineMember(container, key, members[key]);
  return keys.length;
}

/** Throws a SyntaxError, which says nothing useful, unless the bytes are one JSON value. */
export function* parseInPieces(
  bytes: Buffer,
  parser: LosslessParser,
  pieceBytes = PIECE_BYTES,
): Work<{ value: unknown }> {
  function textOf(start: number, end: number, holds: keyof typeof HEAP_PER_BYTE): string {
    if (end - start > 2 * PIECE_BYTES) checkHeap((end - start) * HEAP_PER_BYTE[holds]);
    return bytes.toString('utf8', start, end);
  }

  function* parseContainer(opening: number, depth: number): Work<{ value: object; end: number }> {
    const isArray = bytes[opening] === OPEN_ARRAY;
    const parseMembers = (text: string) => parser.parse(isArray ? `[${text}]` : `{${text}}`) as Members;
    const value = isArray ? parser.job.realm.newArray() : parser.job.realm.newObject();
    const mayDescend = depth < DEEPEST_SPLIT;
    for (let start = opening + 1, size = 0; ; ) {
      let { cut, child } = scan(bytes, start, start + pieceBytes, mayDescend);
      let members: Members;
      if (cut !== undefined) members = parseMembers(textOf(start, cut, mayDescend ? 'string' : 'nested'));
      else {
        check(child !== undefined && mayDescend);
        members = parseMembers(`${textOf(start, child, 'string')}[]`);
        const large = yield* parseContainer(child, depth + 1);
        members[Object.keys(members)[0] as string] = large.value;
        cut = skipSpace(bytes, large.end);
      }
      const isClosed = bytes[cut] === (isArray ? CLOSE_ARRAY : CLOSE_OBJECT);
      const added = merge(value, members);
      check(added > 0 ? isClosed || bytes[cut] === COMMA : isClosed && start === opening + 1);
      if (isClosed) return { value, end: cut + 1 };
      size += added;
      checkGrowth(size, isArray ? 'items' : 'keys');
      yield cut / bytes.length;
      start = cut + 1;
    }
  }

  const start = skipSpace(bytes, 0);
  const isContainer = bytes[start] === OPEN_ARRAY || bytes[start] === OPEN_OBJECT;
  if (!isContainer || bytes.length <= pieceBytes) return { value: parser.parse(textOf(start, bytes.length, 'string')) };
  const { value, end } = yield* parseContainer(start, 0);
  check(skipSpace(bytes, end) === bytes.length);
  return { value };
}
