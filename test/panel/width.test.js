import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { widthOfText } from '../../src/text/width.js';

const PIECES = [
  'a',
  '1',
  ' ',
  '©',
  '│',
  'ж',
  '漢',
  'ｶ',
  '\u0301',
  '\ufe0f',
  '1\ufe0f\u20e3',
  '🍣',
  '👩‍👩‍👧',
  '🇳🇴',
  'कि',
];

test('a text is as wide in runs as string-width finds it whole', () => {
  const texts = fc.string({ unit: fc.constantFrom(...PIECES) });
  fc.assert(
    fc.property(texts, (text) => void expect(widthOfText(text)).toBe(stringWidth(text))),
    { numRuns: 500 },
  );
});

test('each character that is not asked of string-width has the width that it would give', () => {
  const characters = Array.from({ length: 0x3000 }, (_, code) => String.fromCharCode(code));
  expect(characters.filter((character) => widthOfText(character) !== stringWidth(character))).toEqual([]);
});
