import { Session } from 'node:inspector/promises';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';

// V8 counts how often each block of code runs, but only in code that it compiles after being asked to.
const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
const { read } = await import('./support.js');
afterAll(() => session.disconnect());

async function blocksRun() {
  const { result } = await session.post('Profiler.takePreciseCoverage');
  const functions = result
    .filter(({ url }) => /agent\/files|papaparse/.test(url))
    .flatMap((script) => script.functions);
  return functions.flatMap(({ ranges }) => ranges).reduce((sum, { count }) => sum + count, 0);
}

// A regular expression's steps are not counted. At these sizes, a quadratic one would not end.
test.each([
  ['a string of escaped quotes that is cut off', 'a.json', (n) => `{"a": "${'\\"'.repeat(n)}`, /not closed/],
  ['a long string and a trailing comma', 'a.json', (n) => `["${'a\\n'.repeat(n)}",]`],
  ['comments that never close', 'a.json', (n) => `[1, ${'/* '.repeat(n)}`, /comment/],
  ['a comma and spaces', 'a.json', (n) => `[1,${' '.repeat(5 * n)}x`, /a value/],
  ['brackets that never close', 'a.json', (n) => '['.repeat(n), /ends here/],
  ['long integers among strings', 'a.json', (n) => `[${'12345678901234567891,"\\" NaN ",'.repeat(n / 20)}1]`],
  ['values one after another', 'a.json', (n) => '{}'.repeat(n / 4)],
  ['one name for every column', 'a.csv', (n) => `${'a,'.repeat(n / 10)}a\n1\n`],
  ['a quote that never closes', 'a.csv', (n) => `a,b\n1,"x\n${'2,""\n'.repeat(n)}`, /never closed/],
  ['quotes that close nothing', 'a.csv', (n) => `a,b\n1,${'"x'.repeat(n)}\n`, /not closed/],
  ['a cell of spaces', 'a.csv', (n) => `a,b\n 1,x${' '.repeat(5 * n)}y\n`],
  ['a cell of zeros', 'a.csv', (n) => `a,b\n1,0.1${'0'.repeat(5 * n)}1\n`],
  [
    'a lined-up row that never ends',
    'a.txt',
    (n) => `n  city\n${'1  New York\n'.repeat(300)}2  ${'x '.repeat(3 * n)}\n`,
  ],
  ['empty lines', 'a.csv', (n) => `a\n1\n${'\n'.repeat(n)}2\n`],
])('work grows in step with %s', async (_, name, content, refusal) => {
  const work = [];
  for (const size of [100_000, 400_000]) {
    await blocksRun();
    expect((await read(name, content(size))).cause).toEqual(refusal && expect.stringMatching(refusal));
    work.push(await blocksRun());
  }
  expect(work[0]).toBeGreaterThan(1000);
  expect(work[1] / work[0]).toBeLessThan(6);
});

test('any text is read or refused, and never breaks a reader', async () => {
  const parts = [
    ...'"",,;\t\n\n\r  \\[]{}:#é\0\'=',
    '1',
    '2.5',
    '1.234',
    'a',
    'NaN',
    'true',
    '//',
    '/*',
    '*/',
    '"a":',
    '9007199254740993',
  ];
  const text = fc.array(fc.constantFrom(...parts), { maxLength: 30, size: 'max' }).map((chosen) => chosen.join(''));
  const name = fc.constantFrom('a.csv', 'a.tsv', 'a.txt', 'a.json', 'a.jsonl');
  const overrides = fc.constantFrom(
    {},
    {},
    { quotes: 'backslash' },
    { quotes: 'none' },
    { header: 2 },
    { delimiter: '\\s+' },
    { delimiter: '\\' },
  );
  const endsWell = async (...given) => {
    expect(Object.keys(await read(...given))).toBeOneOf([
      ['value', 'notes'],
      ['line', 'cause'],
    ]);
  };
  await fc.assert(fc.asyncProperty(name, text, overrides, endsWell), { seed: 5, numRuns: 600 });
});
