import { isObject } from '../../inspector/reflect.js';
import { checkGrowth, checkHeap } from '../heap.js';
import { defineMember, type Job, type Work } from '../job.js';
import { PIECE_BYTES } from '../text.js';

// The numbers that JSON.parse gets wrong: integers that it rounds, and the NaN and Infinity that Python writes.

const ODD_NUMBER = /(?<![^\s:,[])(?:-?[1-9]\d{15,}|NaN|-?Infinity)(?![^\s,\]}]|\s*:)/g;
/** Spelled out, since V8 then skips through text many characters at a time. */
const SIXTEEN_DIGITS = new RegExp(`[^.\\d]${'\\d'.repeat(16)}`);
const NAN_STAND_IN = `NaN ${Math.random()}`;
const MEMBERS_IN_STEP = 20_000;

export function mayHoldOddNumbers(text: string): boolean {
  return SIXTEEN_DIGITS.test(text) || /^\d{16}/.test(text) || text.includes('NaN') || text.includes('Infinity');
}

function wouldBeRounded(digits: string): boolean {
  return String(Number(digits)) !== digits;
}

/** Calls `visit` for each member, at any depth, that is no array or object. */
function* eachLeaf(root: object, visit: (holder: Record<string, unknown>, key: string | number) => void): Work<void> {
  let visited = 0;
  for (const holders = [root]; holders.length > 0; ) {
    const holder = holders.pop() as Record<string, unknown>;
    for (const key of Array.isArray(holder) ? Array.prototype.keys.call(holder) : Object.keys(holder)) {
      const member = holder[key];
      if (isObject(member)) holders.push(member);
      else visit(holder, key);
      if (++visited % MEMBERS_IN_STEP === 0) yield 1;
    }
  }
}

/** Parses the pieces of one file so that no number is lost. */
export class LosslessParser {
  readonly job: Job;
  #hasKeptText = false;

  constructor(job: Job) {
    this.job = job;
  }

  /** Throws a SyntaxError. */
  parse(text: string): unknown {
    const { realm, note } = this.job;
    if (!mayHoldOddNumbers(text)) return realm.parseJson(text);
    let [at, isInString, hasNaN, hasInfinity, hasText] = [0, false, false, false, false];
    const plain = text.replace(ODD_NUMBER, (token, index: number) => {
      for (; at < index; at++) {
        if (text[at] === '\\') at++;
        else if (text[at] === '"') isInString = !isInString;
      }
      if (isInString) return token;
      if (token === 'NaN') {
        hasNaN = true;
        return `"${NAN_STAND_IN}"`;
      }
      if (token.endsWith('Infinity')) {
        hasInfinity = true;
        return token.replace('Infinity', '1e999');
      }
      if (!wouldBeRounded(token)) return token;
      hasText = true;
      return `"${token}"`;
    });
    const restoreNaN = (_: string, member: unknown): unknown => (member === NAN_STAND_IN ? Number.NaN : member);
    const value = realm.parseJson(plain, hasNaN ? restoreNaN : undefined);
    if (hasNaN || hasInfinity) note('NaN or Infinity read as a number');
    if (hasText) note('integers too long for a number kept as text');
    this.#hasKeptText ||= hasText;
    return value;
  }

  /**
   * Where some ids had to be kept as text, makes text of the others: the integers under the same key, unless it also
   * holds fractions. An array may be a row of unlike things, so in arrays only integers of 16 digits or more follow.
   */
  *unifyIds(root: unknown): Work<void> {
    if (!this.#hasKeptText || !isObject(root)) return;
    const [withText, withFractions] = [new Set<string | number>(), new Set<string | number>()];
    const groupOf = (key: string | number): string | number => (typeof key === 'number' ? 0 : key);
    yield* eachLeaf(root, (holder, key) => {
      const member = holder[key];
      if (typeof member === 'number' && typeof key === 'string' && !Number.isInteger(member)) withFractions.add(key);
      if (typeof member === 'string' && /^-?[1-9]\d{15,}$/.test(member) && wouldBeRounded(member))
        withText.add(groupOf(key));
    });
    yield* eachLeaf(root, (holder, key) => {
      const member = holder[key];
      if (typeof member !== 'number' || !withText.has(groupOf(key)) || withFractions.has(key)) return;
      if (!(typeof key === 'number' ? /^-?\d{16,}$/ : /^-?\d+$/).test(String(member))) return;
      holder[key] = String(member);
      this.job.note(
        `the other integers ${typeof key === 'number' ? 'of that length' : 'with the same key'} made text too`,
      );
    });
  }
}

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
