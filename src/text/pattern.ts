import { Refusal } from '../protocol/steps.js';

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Text matches anywhere, in any case. */
export function textPattern(text: string): RegExp {
  return new RegExp(escaped(text), 'i');
}

/** The meaning of `/source/flags`. A path such as /usr/bin has no flags, so it is none. */
export function regExpIn(word: string): RegExp | undefined {
  const [, source, flags = ''] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(word) ?? [];
  try {
    return source === undefined ? undefined : new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch (error) {
    throw new Refusal((error as Error).message);
  }
}

/** A `/regular expression/`, or else text. */
export function patternIn(word: string): RegExp {
  return regExpIn(word) ?? textPattern(word);
}

/** A whole name, in which `*` stands for any text and `?` for any character. */
export function wildcardPattern(word: string, flags = ''): RegExp {
  return new RegExp(`^${escaped(word).replaceAll('\\*', '.*').replaceAll('\\?', '.')}$`, flags);
}
