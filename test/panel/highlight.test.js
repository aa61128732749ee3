import fc from 'fast-check';
import { expect, test } from 'vitest';
import { highlight, highlightLine } from '../../src/text/highlight.js';
import { merged } from '../../src/text/row.js';

const PARTS = 'a Map T string new null Int8Array 1 . ... ?. ? ( ) < > => = : , [ ] { } | & ; $ _'.split(' ');

test('a line is coloured as the same text is in a listing', () => {
  const lines = fc.array(fc.constantFrom(...PARTS, ' ')).map((parts) => parts.join(''));
  fc.assert(
    fc.property(lines, (line) => {
      expect(merged(highlightLine(line))).toEqual(merged(highlight(line)[0]));
    }),
    { seed: 7, numRuns: 3000 },
  );
});
