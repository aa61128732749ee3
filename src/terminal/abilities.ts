export function isDumbTerminal(): boolean {
  return process.env.TERM === 'dumb';
}

/** FORCE_COLOR wins over NO_COLOR, as it does in Node. */
export function wantsColor(isTerminal: boolean): boolean {
  const { FORCE_COLOR, NO_COLOR, NODE_DISABLE_COLORS } = process.env;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return isTerminal && !NO_COLOR && !NODE_DISABLE_COLORS && !isDumbTerminal();
}

/** With no locale at all, as in most containers, the terminal very likely speaks UTF-8. */
export function localeIsUnicode(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const locale = LC_ALL || LC_CTYPE || LANG;
  return !locale || /utf-?8/i.test(locale);
}

const GLYPHS = '─│╭╮╰╯┌┐└┘├┤┬┴┼…›▸·×←↑→↓';
const STAND_INS = '-|+++++++++++++~>>-x<^>v';

/** One ASCII character for each of objscope's own glyphs, so that a layout keeps its columns. */
export function toAscii(text: string): string {
  return text.replace(/[·×…›←-↓\u2500-\u25ff\u2801-\u28ff]/g, (glyph) => STAND_INS[GLYPHS.indexOf(glyph)] ?? '*');
}
