import { widthOfText } from '../../../src/text/width.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC
const COLOUR_CODES = /\x1b\[[\d;]*m/g;

export function widthOfLine(line) {
  return widthOfText(line.replace(COLOUR_CODES, ''));
}

/** Stands in for widest-line, which splits every text into graphemes. */
export default function widestLine(text) {
  return text.split('\n').reduce((widest, line) => Math.max(widest, widthOfLine(line)), 0);
}
