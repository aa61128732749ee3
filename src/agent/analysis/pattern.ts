import { Refusal } from '../../protocol/steps.js';

export interface Pattern {
  expression: RegExp;
  /** False when it cannot match a number. */
  mayMatchNumbers: boolean;
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Text matches anywhere, in any case. */
export function textPattern(text: string): Pattern {
  const mayMatchNumbers = /^[-+.\de]+$/i.test(text) && /\d/.test(text);
  return { expression: new RegExp(escaped(text), 'i'), mayMatchNumbers: mayMatchNumbers || /^(nan|-?inf)/i.test(text) };
}

/** A `/regular expression/`, or else text. A path such as /usr/bin has no flags, so it is text. */
export function patternIn(word: string): Pattern {
  const [, source, flags = ''] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(word) ?? [];
  if (source === undefined) return textPattern(word);
  try {
    return { expression: new RegExp(source, flags.replace(/[gy]/g, '')), mayMatchNumbers: true };
  } catch (error) {
    throw new Refusal((error as Error).message);
  }
}

/** Like `patternIn`, but text with `*` or `?` is a wildcard pattern for the whole name. */
export function namePatternIn(word: string): RegExp {
  if (word.startsWith('/') || !/[*?]/.test(word)) return patternIn(word).expression;
  return new RegExp(`^${escaped(word).replaceAll('\\*', '.*').replaceAll('\\?', '.')}$`, 'i');
}
