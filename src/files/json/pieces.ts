import type { Job } from '../job.js';
import { parseLossless } from './text.js';

// JSON.parse cannot be stopped and tells no progress, so a large document is handed to it a few members at a time.

const [QUOTE, COMMA, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('",\\[]{}');
const DEEPEST_SPLIT = 32;

interface Landmarks {
  /** The container's closing bracket, or else the last comma between its members. */
  cut: number | undefined;
  /** The opening bracket of its first member that has one. */
  child: number | undefined;
}

function scan(bytes: Buffer, start: number, end: number): Landmarks {
  let depth = 0;
  let cut: number | undefined;
  let child: number | undefined;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < end && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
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
  while (at < bytes.length && ' \t\r\n'.includes(String.fromCharCode(bytes[at] as number))) at++;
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
  for (const key of keys) {
    Reflect.defineProperty(container, key, {
      value: members[key],
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
  return keys.length;
}

/** Rejects with a SyntaxError, which says nothing useful, unless the bytes are one strict JSON array or object. */
export async function parseInPieces(bytes: Buffer, job: Job, pieceBytes = 1 << 20): Promise<{ value: unknown }> {
  async function parseContainer(opening: number, depth: number): Promise<{ value: object; end: number }> {
    const isArray = bytes[opening] === OPEN_ARRAY;
    check(isArray || bytes[opening] === OPEN_OBJECT);
    const parseMembers = (text: string) => parseLossless(isArray ? `[${text}]` : `{${text}}`, job) as Members;
    const value = isArray ? job.realm.newArray() : job.realm.copyRecord({});
    for (let start = opening + 1, size = pieceBytes; ; ) {
      let { cut, child } = scan(bytes, start, Math.min(bytes.length, start + size));
      let members: Members;
      if (cut !== undefined) members = parseMembers(bytes.toString('utf8', start, cut));
      else if (child !== undefined && depth < DEEPEST_SPLIT) {
        members = parseMembers(`${bytes.toString('utf8', start, child)}[]`);
        const large = await parseContainer(child, depth + 1);
        members[Object.keys(members)[0] as string] = large.value;
        cut = skipSpace(bytes, large.end);
      } else {
        check(start + size < bytes.length);
        size *= 4;
        continue;
      }
      const isClosed = bytes[cut] === (isArray ? CLOSE_ARRAY : CLOSE_OBJECT);
      check(merge(value, members) > 0 ? isClosed || bytes[cut] === COMMA : isClosed && start === opening + 1);
      if (isClosed) return { value, end: cut + 1 };
      await job.advance(cut / bytes.length);
      [start, size] = [cut + 1, pieceBytes];
    }
  }
  const { value, end } = await parseContainer(skipSpace(bytes, 0), 0);
  check(skipSpace(bytes, end) === bytes.length);
  return { value };
}
