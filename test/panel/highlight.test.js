import fc from 'fast-check';
import { expect, test } from 'vitest';
import { highlight, highlightLine } from '../../src/text/highlight.js';

const PARTS = [
  ...'a e n x Map T string new null Int8Array 0 1 2f 0b1 1.5 1e-3 #'.split(' '),
  ...`'Map' "" ' " \\ / … é . ... ?. ? ( ) < > => = : , [ ] { } | & ; $ _ -`.split(' '),
];

const stylesOf = (row) => row.flatMap(({ text, style }) => [...text].map((character) => [character, style]));

test('a line is coloured as the same text is in a listing', () => {
  const lines = fc.array(fc.constantFrom(...PARTS, ' ')).map((parts) => parts.join(''));
  fc.assert(
    fc.property(lines, (line) => {
      expect(stylesOf(highlightLine(line))).toEqual(stylesOf(highlight(line)[0]));
    }),
    { seed: 7, numRuns: 10_000 },
  );
});
