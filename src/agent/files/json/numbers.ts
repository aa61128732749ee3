import { isObject } from '../../inspector/reflect.js';
import type { Job, Work } from '../job.js';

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
    const value = realm.parseJson(
      plain,
      hasNaN ? (_, member) => (member === NAN_STAND_IN ? Number.NaN : member) : undefined,
    );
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
