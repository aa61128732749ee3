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
    [
      'Name:,City:\nAda,Oslo\nBob,Rome\n',
      [
        { 'Name:': 'Ada', 'City:': 'Oslo' },
        { 'Name:': 'Bob', 'City:': 'Rome' },
      ],
    ],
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

describe('columns that are lined up', () => {
  const cellsOf = async (text) => {
    const { value } = await read('t.txt', text);
    return [Object.keys(value[0]), ...value.map(Object.values)].map((cells) => cells.map(String).join('|'));
  };
  test.each([
    ['a space in a cell', 'n   city\n1   New York\n22  Oslo\n', ['n|city', '1|New York', '22|Oslo']],
    ['a space in a name', 'First name  Age\nAda         36\nAlan        41\n', ['First name|Age', 'Ada|36', 'Alan|41']],
    ['an empty cell', 'x  y  z\n1  2  3\n4     6\n', ['x|y|z', '1|2|3', '4|null|6']],
    [
      'a title and quotes',
      'Running now\nid  cmd    up\n1   "a b"  2 h\n2   "c"    5 min\n',
      ['id|cmd|up', '1|a b|2 h', '2|c|5 min'],
    ],
    ['a date and its time', 'at                n\n2031-05-04 10:00  1\n', ['at|n', '2031-05-04 10:00|1']],
    ['no header', 'San Jose    1.5\nCopenhagen  2\n', ['column1|column2', 'San Jose|1.5', 'Copenhagen|2']],
    [
      'R',
      '            mpg cyl\nMazda RX4  21.0   6\nDatsun 710 22.8   4\n',
      ['column1|mpg|cyl', 'Mazda RX4|21|6', 'Datsun 710|22.8|4'],
    ],
    ['pandas', '       name   n\n0  Ada King  36\n1       Bob   4\n', ['column1|name|n', '0|Ada King|36', '1|Bob|4']],
    [
      'ps, whose wide cells push the others aside',
      'USER   PID  VSZ CMD\nroot     1  660 init  --now\nada   20 23894380 sh -c "a, b\nbob    300   12 [idle]\n',
      ['USER|PID|VSZ|CMD', 'root|1|660|init  --now', 'ada|20|23894380|sh -c "a, b', 'bob|300|12|[idle]'],
    ],
    [
      'top, with a summary above',
      'up 2 min,  1 user\n\nPID  VIRT CMD\n1  66 npm test\n1876 12200000 sh\n',
      ['PID|VIRT|CMD', '1|66|npm test', '1876|12200000|sh'],
    ],
    [
      'a stray quote above the row that does not line up',
      'PID  CMD\n1    a b\n2    c\n3    sh "d\n400000 e  f\n',
      ['PID|CMD', '1|a b', '2|c', '3|sh "d', '400000|e  f'],
    ],
  ])('%s', async (_, text, expected) => expect(await cellsOf(text)).toEqual(expected));

  test('a row far down that does not line up is refused', async () => {
    const text = `n  city      x\n${'1  New York  2\n'.repeat(300)}`;
    expect((await cellsOf(`${text}2  Oslo      3000\n`)).at(-1)).toBe('2|Oslo|3000');
    expect(await read('t.txt', `${text}2 San Francisco 3\n`)).toEqual({
      line: 302,
      cause: expect.stringMatching(/line up/),
    });
  });

  test('a few doubled spaces in one column of text do not split it', async () => {
    const names = ['name', 'Cy', 'Di', 'Ada  King', 'Bob  Kay Jr'];
    expect(await cellsOf(names.join('\n'))).toEqual(names);
  });

  test('any cells are read back from their positions', async () => {
    const phrase = fc
      .array(fc.constantFrom('a', 'bb', 'cccc'), { minLength: 1, maxLength: 3 })
      .map((words) => words.join(' '));
    const rows = fc.array(fc.tuple(fc.nat(999).map(String), phrase, phrase), { minLength: 1 });
    const isReadBack = async (body, pad) => {
      const table = [['n', 'left', 'right'], ...body];
      const widths = [0, 1, 2].map((column) => Math.max(...table.map((cells) => cells[column].length)));
      const lines = table.map((cells) => cells.map((cell, column) => cell[pad](widths[column])).join('  '));
      expect(await cellsOf(lines.join('\n'))).toEqual(table.map((cells) => cells.join('|')));
    };
    await fc.assert(fc.asyncProperty(rows, fc.constantFrom('padEnd', 'padStart'), isReadBack), {
      seed: 5,
      numRuns: 300,
    });
  });
});

test('comments among rows with spaces between their columns are left out, and told', async () => {
  expect(await read('t.dat', '1 2\n# again\n3 4\n%that is all\n#5 6\n')).toMatchObject({
    value: [{ column2: 2 }, { column2: 4 }, { column2: 6 }],
    notes: expect.stringContaining('comments among the rows left out'),
  });
});

test.each([
  ['NaN,2', [Number.NaN, 2]],
  ['1,inf', [1, Infinity]],
  ['5,NA', [5, 'NA']],
  ['007,2', ['007', 2]],
  ['9007199254740993,2', ['9007199254740993', 2]],
])('the first row %s is data, and not a header', async (row, cells) => {
  expect(Object.values((await read('t.csv', `${row}\n4,5\n7,8\n`)).value[0])).toEqual(cells);
});

test('R leaves out the cell above the row names, and the quotes too', async () => {
  for (const text of ['x y\na 5.5 6\nb 7 8\n', 'x,y\na,5.5,6\nb,7,8\n']) {
    expect((await read('r.txt', text)).value).toEqual([
      { column1: 'a', x: 5.5, y: 6 },
      { column1: 'b', x: 7, y: 8 },
    ]);
  }
});

test('names of rows that could as well be decimal commas are refused until the mark is given', async () => {
  const text = 'x,y\na,5,6\nb,7,8\n';
  expect(await read('r.csv', text)).toEqual({ line: 2, cause: expect.stringContaining('--decimal point') });
  expect((await read('r.csv', text, { decimal: '.' })).value).toEqual([
    { column1: 'a', x: 5, y: 6 },
    { column1: 'b', x: 7, y: 8 },
  ]);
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
  ['psql, with its count', ' id | name \n----+------\n  1 | ann\n  2 | bob\n(2 rows)\n\n'],
  ['mysql', '+--+----+\n|id|name|\n+--+----+\n| 1|ann |\n| 2|bob |\n+--+----+\n2 rows in set (0.00 sec)\n'],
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
  expect(await read('t.csv', 'v\r\r\n1\r\r\n2\r\r\n')).toEqual({
    value: [{ v: 1 }, { v: 2 }],
    notes: 'the empty line after every row left out',
  });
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
