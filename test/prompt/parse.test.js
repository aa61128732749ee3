import { describe, expect, test } from 'vitest';
import { nearest } from '../../src/text/nearest.ts';
import { parseArguments } from '../../src/ui/commands/options.ts';
import { parseCommand } from '../../src/ui/commands/parse.ts';
import { splitInputs } from '../../src/ui/repl/split.ts';

const options = [{ name: 'own' }, { name: 'grep', value: 'PATTERN' }];
const parse = (takes, text) => {
  const parsed = parseArguments({ name: 'list', takes, options }, text, (name) => name === 'count');
  return [parsed.text, { ...parsed.options }];
};

describe('options round an expression', () => {
  test.each([
    ['--own a.b', 'a.b', { own: true }],
    ['a.b --own', 'a.b', { own: true }],
    ['--own', '', { own: true }],
    ['--grep x a --own', 'a', { grep: 'x', own: true }],
    ['a --grep=x', 'a', { grep: 'x' }],
    ["a --grep 'two --own words'", 'a', { grep: 'two --own words' }],
    ['--grep "\\d \\"" a', 'a', { grep: '\\d "' }],
    ['--grep /a b/i a', 'a', { grep: '/a b/i' }],
    ['f(1,\n2) --own', 'f(1,\n2)', { own: true }],
    ['a.new --own', 'a.new', { own: true }],
    ['-- --own', '--own', {}],
  ])('%s', (typed, text, values) => expect(parse('expression', typed)).toEqual([text, values]));

  test.each([
    '--count',
    '--a.b',
    'a - --own',
    'a, --own',
    'typeof --own',
    'f( --own )',
    'a-- - own',
    '"a --own"',
    `\`\${a} --own \``,
    '/a --own /',
    'a // --own',
    'a\n--other',
  ])('%s is all code', (code) => expect(parse('expression', code)).toEqual([code, {}]));

  test.each([
    ['--onw a', 'Did you mean --own?'],
    ['a --verbose', 'It takes --own, --grep.'],
    ['a --grep', '--grep needs a value'],
    ['a --grep --own', '--grep needs a value'],
    ['--own=yes a', '--own takes no value'],
  ])('%s is refused', (typed, message) => expect(() => parse('expression', typed)).toThrow(message));
});

test.each([
  ['my  file.csv --own as x', 'my  file.csv as x', { own: true }],
  ['"a --own b.csv" --grep \';\'', '"a --own b.csv"', { grep: ';' }],
  ["it's.csv --own", "it's.csv", { own: true }],
  ['-- --own', '--own', {}],
])('options among words: %s', (typed, text, values) => expect(parse('file', typed)).toEqual([text, values]));

test.each([
  ['a?', 'doc', 'a'],
  ['a.b[0].#c??', 'source', 'a.b[0].#c'],
  ['"node:os"?', 'doc', '"node:os"'],
  ['f(1)? ', 'doc', 'f(1)'],
  ['?', 'help', ''],
  [':set --help', 'help', 'set'],
])('%s is :%s', (typed, name, text) =>
  expect(parseCommand(typed, () => false)).toMatchObject({ command: { name }, text }),
);

test.each(['a ?', 'a ??', 'a > b?', 'x = a??', 'a // why?', '`a?', 'f(a?', 'a\n.b?', 'a ? b\n:c'])(
  '%j is code',
  (code) => expect(parseCommand(code, () => false)).toBeUndefined(),
);

test('the nearest word is a prefix or a slip, and never far-fetched', () => {
  const words = ['inspect', 'methods', 'set'];
  expect(['meth', 'inpsect', 'SET', 'banana'].map((typed) => nearest(typed, words))).toEqual([
    'methods',
    'inspect',
    'set',
    undefined,
  ]);
});

test('a text is cut at its commands only', async () => {
  const needsMore = (input) => input.split('(').length > input.split(')').length;
  expect(await splitInputs('a\nb\n\n:one (\n1)\n(c ? d\n:e)\n:two', needsMore)).toEqual([
    'a\nb\n',
    ':one (\n1)',
    '(c ? d\n:e)',
    ':two',
  ]);
});
