import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plainNumberIn } from '../../src/agent/files/csv/numbers.ts';
import { read } from './support.js';

const clean = 'part,mass,bin\nÉcrou €,1250.5,04\n"Rod, long\nsteel",3,12\n';
const records = [
  { part: 'Écrou €', mass: 1250.5, bin: '04' },
  { part: 'Rod, long\nsteel', mass: 3, bin: '12' },
];
const split = (delimiter, mass = '1250.5') =>
  `part|mass|bin\nÉcrou €|${mass}|04\n"Rod, long\nsteel"|3|12\n`.replaceAll('|', delimiter);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const column = async (cells, overrides) =>
  (await read('t.csv', `k,v\n${cells.map((cell) => `x,${cell}\n`).join('')}`, overrides)).value.map(({ v }) => v);

describe('a table as people save it gives the clean result', () => {
  test.each([
    ['a byte-order mark', `\ufeff${clean}`, ''],
    ['UTF-16', utf16(`\ufeff${clean}`), 'UTF-16'],
    ['big-endian UTF-16', utf16(`\ufeff${clean}`).swap16(), 'UTF-16'],
    ['UTF-16 with no mark', utf16(clean), 'UTF-16'],
    ['Windows-1252', Buffer.from(clean.replace('€', '\x80'), 'latin1'), 'Windows-1252'],
    ['CRLF', clean.replaceAll('\n', '\r\n'), ''],
    ['CR', clean.replaceAll('\n', '\r'), ''],
    ['mixed line ends, and none at the end', clean.replace('\n', '\r\n').trimEnd(), ''],
    ['semicolons and decimal commas', split(';', '1250,5'), 'semicolons; decimal commas'],
    ['points between thousands', split(';', '1.250,5'), 'points between thousands'],
    ['spaces between thousands', split(';', '1\u00a0250,5'), 'decimal commas'],
    ['commas between thousands', split(',', '"1,250.5"'), 'commas between thousands'],
    ['Ctrl-Z at the end', `${clean}\x1a`, ''],
    ['tabs', split('\t'), 'tabs'],
    ['a sep= line', `sep=|\r\n${split('|')}`, ''],
    ['spaces around the delimiters', split(' , '), ''],
    ['empty rows', `\n,,\n${clean.replace('04\n', '04\n\n  \n,,\n')},,\n\n`, ''],
    ['a delimiter after every row', clean.replace(/(bin|04|12)\n/g, '$1,\n'), ''],
    ['a title', `Stock list\n${clean}`, 'header on line 2'],
    ['a padded title', `Stock list,,\n,,\n${clean}`, 'header on line 3'],
    ['a title with a comma, over semicolons', `Stock, May\n${split(';', '1250,5')}`, 'header on line 2'],
    ['a title with as many commas as the header', `Stock, north hall, May\n${clean}`, 'header on line 2'],
    ['a title with more commas', `Stock, north hall, May 4, 2031\n\n${clean}`, 'header on line 3'],
    ['a title with a stray quote', `"May" stock\n\n${clean}`, 'header on line 3'],
    ['details of the export', `Made,2031-05-04\nBy,stores\nRows,2\n\n${clean}`, 'header on line 5'],
    ['a row of group names', `Item,,Place\n${clean}`, 'header on line 2'],
    ['a code fence', `\`\`\`csv\n${clean}\`\`\`\n`, 'code fence'],
  ])('%s', async (_, content, note) => {
    expect(await read('Stock list.CSV', content)).toEqual({ value: records, notes: expect.stringContaining(note) });
  });
});

describe('a column becomes numbers only when nothing is lost', () => {
  test.each([
    [['007', '12']],
    [['1', '4111111111111111']],
    [['0.12345678901234567891', '1']],
    [['2031-05-04', '04.05.2031']],
    [['+4930123456', '+4940123456']],
    [['0x1F', '1']],
    [['1e999', '1']],
    [['12E3', '45E1']],
    [['192.168.100.200', '172.217.168.110']],
    [['5', 'n/a']],
  ])('%j stays text', async (cells) => expect(await column(cells)).toEqual(cells));

  test('numbers in every usual spelling', async () => {
    const cells = ['-3', '+2', '.5', '2.50', '1.5e-3', '1.000000000000000056e-01', 'NaN', '-inf', ''];
    expect(await column(cells)).toEqual([-3, 2, 0.5, 2.5, 0.0015, 0.1, Number.NaN, -Infinity, null]);
  });

  test('booleans', async () => expect(await column(['TRUE', 'false', ''])).toEqual([true, false, null]));

  test('the one cell that keeps a column text is named', async () => {
    expect((await read('t.csv', 'k,v\na,1\nb,2\nc,NA\n')).notes).toMatch(
      /'v' stays text for 'NA' on line 4.*--missing/,
    );
    expect(await column(['1', 'NA'], { missing: ['NA'] })).toEqual([1, null]);
  });

  test('any records survive being written and read', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab ,;"\n\té') }).map((cell) => `w${cell}`);
    const rows = fc.array(fc.record({ a: text, b: fc.double({ min: -1e14, max: 1e14, noNaN: true }), c: text }));
    const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
    const survives = async (written, delimiter) => {
      const lines = [['a', 'b', 'c'], ...written.map(({ a, b, c }) => [quoted(a), b, quoted(c)])];
      const { value } = await read('t.csv', lines.map((cells) => cells.join(delimiter)).join('\r\n'));
      expect(value).toEqual(written.map((row) => ({ ...row, b: row.b + 0 })));
    };
    await fc.assert(fc.asyncProperty(rows, fc.constantFrom(',', ';', '\t'), survives), { seed: 5, numRuns: 150 });
  });
});

describe('headers', () => {
  test('repeated, empty and __proto__ names lose no data', async () => {
    const { value, notes } = await read('t.csv', 'a,a,a_2,,__proto__\n1,2,3,4,5\n');
    expect(JSON.stringify(value)).toBe('[{"a":1,"a_3":2,"a_2":3,"column4":4,"__proto__":5}]');
    expect(notes).toContain("'a_3', 'column4'");
  });

  test.each([
    [
      '1,2\n3,4\n',
      [
        { column1: 1, column2: 2 },
        { column1: 3, column2: 4 },
      ],
    ],
    [
      'Ash,30\nOak,25\n',
      [
        { column1: 'Ash', column2: 30 },
        { column1: 'Oak', column2: 25 },
      ],
    ],
    ['Yield\nfarm,2030,2031\nAsh,1,2\n', [{ farm: 'Ash', 2030: 1, 2031: 2 }]],
    [',a\n0,x\n', [{ column1: 0, a: 'x' }]],
    ['a,,c\nx,y,z\n', [{ a: 'x', column2: 'y', c: 'z' }]],
    ['price\n1,5\n2,25\n', [{ price: 1.5 }, { price: 2.25 }]],
    ['name\nAsh\nOak; old\nElm\n', [{ name: 'Ash' }, { name: 'Oak; old' }, { name: 'Elm' }]],
    [
      'id,tags\n1,a;b\n2,c;d\n',
      [
        { id: 1, tags: 'a;b' },
        { id: 2, tags: 'c;d' },
      ],
    ],
    ['"net\nmass",b\n1,2\n', [{ 'net\nmass': 1, b: 2 }]],
    ['Trees, sorted\n\nname,bark\nAsh,grey\n', [{ name: 'Ash', bark: 'grey' }]],
    ['name, bark\n\nAsh, grey\n', [{ name: 'Ash', bark: 'grey' }]],
    ['a,b\n', []],
  ])('%j', async (content, expected) => expect((await read('t.csv', content)).value).toEqual(expected));
});

test('quotes that do not pair up are text in a TSV file, and inside a bare cell', async () => {
  expect((await read('t.tsv', 'a\tb\n"Hi" she said\t\n\t"\n')).value).toEqual([
    { a: '"Hi" she said', b: '' },
    { a: '', b: '"' },
  ]);
  expect((await read('t.csv', 'a,b\n5" disk,1\n')).value).toEqual([{ a: '5" disk', b: 1 }]);
});

test('a quote and an inch mark further down do not join the rows of a TSV file', async () => {
  expect(await read('t.tsv', 'a\tb\n"Big one\t1\ndisk 5"\t2\n')).toEqual({
    value: [
      { a: '"Big one', b: 1 },
      { a: 'disk 5"', b: 2 },
    ],
    notes: expect.stringContaining('quotes kept as text'),
  });
  expect((await read('t.tsv', 'a\tb\n"two\nlines"\t1\n')).value).toEqual([{ a: 'two\nlines', b: 1 }]);
});

describe('spaces between columns', () => {
  const named = [
    { x: 1.5, y: 2 },
    { x: -3, y: 40 },
  ];
  const unnamed = named.map(({ x, y }) => ({ column1: x, column2: y }));
  test.each([
    ['m.dat', '1.5 2\n-3 40\n', unnamed],
    ['m.dat', '  1.5e0 \t 2 \n -3    40\n', unnamed],
    ['m.txt', '1,5  2\n-3,0  40\n', unnamed],
    ['m.txt', 'x y\n1.5 2\n-3 40', named],
    ['m.csv', '   x    y\n 1.5    2\n  -3   40\n', named],
    ['m.dat', '# made on May 4, 2031\n# x y\n1.5 2\n-3 40\n', named],
    ['m.dat', '% a long comment\n1.5 2\n-3 40\n', unnamed],
    ['m.dat', 'Second run\nx y\n1.5 2\n-3 40\n', named],
    [
      'm.txt',
      'city  n\n"New  York"  1\nOslo  2\n',
      [
        { city: 'New  York', n: 1 },
        { city: 'Oslo', n: 2 },
      ],
    ],
    ['m.txt', 'full name\nAda King\nAlan Kay\n', [{ 'full name': 'Ada King' }, { 'full name': 'Alan Kay' }]],
    ['m.csv', 'street\n12 High\n14 Low\n', [{ street: '12 High' }, { street: '14 Low' }]],
    [
      'm.csv',
      'part no,n\nrod 5,1\nnut 6,2\n',
      [
        { 'part no': 'rod 5', n: 1 },
        { 'part no': 'nut 6', n: 2 },
      ],
    ],
  ])('%s: %j', async (name, content, expected) => expect((await read(name, content)).value).toEqual(expected));
});

test.each([
  ['r.tsv', '"x"\t"y"\n"a"\t5\t6\n"b"\t7\t8\n'],
  ['r.tsv', 'x\ty\na\t5\t6\nb\t7\t8\n'],
  ['r.csv', '"x","y"\n"a",5,6\n"b",7,8\n'],
  ['r.txt', '"x" "y"\n"a" 5 6\n"b" 7 8\n'],
  ['r.txt', '  x y\na 5 6\nb 7 8\n'],
])('R leaves out the cell above the row names: %s %j', async (name, content) => {
  expect(await read(name, content)).toEqual({
    value: [
      { column1: 'a', x: 5, y: 6 },
      { column1: 'b', x: 7, y: 8 },
    ],
    notes: expect.stringContaining('no cell for the first column'),
  });
});

test.each([
  ['Markdown', '| id | name |\n|---:|:-----|\n| 1 | ann |\n| 2 | bob |\n'],
  ['psql', ' id | name \n----+------\n  1 | ann\n  2 | bob\n'],
  ['sqlite3', 'id  name\n--  ----\n1   ann\n2   bob\n'],
])('the line that %s draws under the header is left out, and told', async (_, text) => {
  const { value, notes } = await read('t.txt', text);
  expect(value).toEqual(['ann', 'bob'].map((name, index) => ({ id: index + 1, name })));
  expect(notes).toContain('the line under the header left out');
});

test('gaps in a single column are kept, and told', async () => {
  expect(await read('t.csv', 'v\n1\n\n3\n\n\n6\n""\n\n')).toEqual({
    value: [1, null, 3, null, null, 6, null].map((v) => ({ v })),
    notes: 'an empty cell on line 3 and 2 others',
  });
  expect((await read('t.csv', 'v\r\r\n1\r\r\n2\r\r\n')).value).toEqual([{ v: 1 }, { v: 2 }]);
});

test.each([
  ['a word', '1.50', 'none', '1.50', 'none'],
  ['the first number', '', '2.5', null, 2.5],
  ['the first word', '', 'x', '', 'x'],
  ['the first boolean', '', 'true', null, true],
  ['a number among booleans', 'TRUE', '1', 'TRUE', '1'],
  ['a decimal comma', '1.250', '"1,5"', 1250, 1.5],
])('%s far down decides the cells above it', async (_, early, late, first, last) => {
  const { value } = await read('t.csv', `k,v\n${`key,${early}\n`.repeat(20_000)}key,${late}\n`);
  expect([...new Set(value.map(({ v }) => v))]).toEqual([first, last]);
});

test('a column with no name is kept if anything turns up in it', async () => {
  const { value } = await read('t.csv', `a,\n${'1,\n'.repeat(300)}2,x\n`);
  expect([value[0], value[300]]).toEqual([
    { a: 1, column2: '' },
    { a: 2, column2: 'x' },
  ]);
});

test.each([
  ['doubled', '""'],
  ['backslash', '\\"'],
])('a cell with %s quotes may span many pieces of the file', async (quotes, quote) => {
  const content = `a , b\n1 , "${`x ${quote}, y\n`.repeat(40_000)}"\n2 , z\n`;
  expect((await read('t.csv', content, { quotes })).value).toEqual([
    { a: 1, b: 'x ", y\n'.repeat(40_000) },
    { a: 2, b: 'z' },
  ]);
  expect(await read('t.csv', `${content}1,2,3`, { quotes })).toMatchObject({ line: 40_004 });
});

test('the quick way to read a number agrees with Number', () => {
  const agrees = (cell) => {
    expect(plainNumberIn(cell, '.')).toBe(/^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell) ? Number(cell) : undefined);
  };
  const cells = fc.string({ unit: fc.constantFrom(...'00123456789.-'), maxLength: 15, size: 'max' });
  fc.assert(fc.property(cells, agrees), { seed: 5, numRuns: 5000 });
});

test('short rows and totals are kept, and told', async () => {
  const { value, notes } = await read('t.csv', 'a,b\nx,1\ny\nz,2\nTotal,3\n');
  expect(value.map(({ b }) => b)).toEqual([1, null, 2, 3]);
  expect(notes).toMatch(/too few cells on line 3.*line 5 looks like totals/);
});

test.each([
  ['too many cells', 'a,b\r\n"x\r\ny",1\r\n\r\n1,2,3\r\n', 5, /3 cells.*2 columns/],
  ['too many cells, far down', `a,b\n${'xxxxxxxx,1\n'.repeat(60_000)}1,2,3`, 60_002, /3 cells/],
  ['too many cells in the last row of one column', 'name\nAsh\nOak, old\n', 3, /2 cells/],
  ['an open quote', 'a,b\n1,2\n\n3,"x\n4,y\n', 4, /never closed/],
  ['an open quote that a later one would close', 'a,b\n1,"x\n2,"y"\n', 2, /not closed/],
  ['a point that may group thousands', 'a;b\nx;7\ny;1.234\n', 3, /1\.234 or 1234.*--decimal/],
  ['a comma that may group thousands', 'a\tb\nx\t1,234\n', 2, /1234 or 1\.234/],
  ['another code page', Buffer.from('a,b\n1,x\n2,\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1'), 3, /--encoding/],
  ['a stray byte', Buffer.from('a,b\n1,\xc3\xa9\n2,\xe9\n', 'latin1'), 3, /not UTF-8/],
  ['a workbook', 'PK\x03\x04rest', undefined, /Excel workbook/],
  ['nothing', '\n\n', undefined, /empty/],
])('refuses %s', async (_, content, line, cause) => {
  expect(await read('t.csv', content)).toEqual({ line, cause: expect.stringMatching(cause) });
});

test.each([
  [{ decimal: ',' }, 'a;b\nx;1.234\n', [{ a: 'x', b: 1234 }]],
  [{ delimiter: ' ' }, 'a b\n1 2\n', [{ a: 1, b: 2 }]],
  [{ encoding: 'windows-1251' }, Buffer.from('a\n\xe4\xe0\n', 'latin1'), [{ a: 'да' }]],
  [{ header: 1 }, '5,7\n1,2\n', [{ 5: 1, 7: 2 }]],
  [{ header: 2 }, 'x,y\na,b\n1,2\n', [{ a: 1, b: 2 }]],
  [{ header: 0 }, 'a,b\n', [{ column1: 'a', column2: 'b' }]],
  [{ quotes: 'backslash' }, 'a,b\n"x \\"y\\" z",1\n', [{ a: 'x "y" z', b: 1 }]],
  [{ quotes: 'backslash' }, 'a,b\n"x ""y"" ","z\\\\"\n', [{ a: 'x "y" ', b: 'z\\' }]],
  [{ skips: (line) => line === 2 }, 'a,b\nkg,m\n1,2\n', [{ a: 1, b: 2 }]],
  [{ text: true }, 'a,b\n1.10,true\n', [{ a: '1.10', b: 'true' }]],
])('the option %o overrides the guess', async (overrides, content, expected) => {
  expect((await read('t.csv', content, overrides)).value).toEqual(expected);
});
