import type { Job } from '../job.js';

const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/.source;
const COMMENTS = new RegExp(`(${STRING})|//[^\r\n]*|/\\*[^]*?\\*/`, 'g');
const LAST_COMMAS = new RegExp(`(${STRING})|(?<![[{,]\\s*),(?=\\s*(?:[\\]}]|$))`, 'g');
const LONG_INTEGER = /(?<![^\s:,[])-?[1-9]\d{15,}(?![^\s,\]}])/g;
const LONG_INTEGER_OR_STRING = new RegExp(`${STRING}|${LONG_INTEGER.source}`, 'g');
/** Spelled out, since V8 then skips through text many characters at a time. */
const SIXTEEN_DIGITS = new RegExp(`[^.\\d]${'\\d'.repeat(16)}`);

export function mayHoldLongIntegers(text: string): boolean {
  return SIXTEEN_DIGITS.test(text) || /^\d{16}/.test(text);
}

/** Parses JSON, keeping as text the integers that a number would round. Throws a SyntaxError. */
export function parseLossless(text: string, job: Job): unknown {
  if (!mayHoldLongIntegers(text)) return job.realm.parseJson(text);
  const parseQuoting = (pattern: RegExp): unknown => {
    const quoted = text.replace(pattern, (token) =>
      token.startsWith('"') || String(Number(token)) === token ? token : `"${token}"`,
    );
    const value = job.realm.parseJson(quoted);
    if (quoted.length > text.length) job.note('integers too long for a number kept as text');
    return value;
  };
  try {
    return parseQuoting(LONG_INTEGER);
  } catch {
    // Quoting digits inside a string always breaks the syntax. The slower pattern steps over strings.
    return parseQuoting(LONG_INTEGER_OR_STRING);
  }
}

/** Blanks comments and trailing commas, as in a tsconfig.json. Everything else keeps its line. */
export function withoutExtras(text: string): string {
  const blank = (match: string, string: string | undefined): string => string ?? match.replace(/[^\r\n]/g, ' ');
  return text.replace(COMMENTS, blank).replace(LAST_COMMAS, blank);
}

/** Undefined when the text is not JSON, even without its comments and trailing commas. */
export function parseLeniently(text: string, job: Job): { value: unknown } | undefined {
  try {
    return { value: parseLossless(text, job) };
  } catch {
    const plain = withoutExtras(text);
    const parsed = plain === text ? undefined : parseLeniently(plain, job);
    if (parsed) job.note('comments or trailing commas left out');
    return parsed;
  }
}
