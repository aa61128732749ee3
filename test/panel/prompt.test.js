import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { briefOf } from '../../src/agent/describe/prompt.js';
import { finishNow } from '../../src/connect/local.js';
import { textOf } from '../../src/text/row.js';
import { widthOfText } from '../../src/text/width.js';
import { layOut } from '../../src/ui/panel/layout.js';
import { edgeWidth } from '../../src/ui/panel/panel.js';
import { installed } from '../declarations/support.js';
import { makeHome, makeProject } from '../support/home.js';
import { pipe } from '../support/run.js';
import { make } from '../values/support.js';

/** What the prompt shows in a panel of this size: its rows, and its footer last. */
function shown(value, { width = 76, height = 20, digits } = {}) {
  const request = { display: 'auto', columns: width + 4, width, height };
  const brief = finishNow(briefOf(value, 'x', request, { showsPrivate: true, digits }));
  if (brief.lines) return [...brief.lines, ...brief.notes];
  const { rows, footer } = layOut(brief.report, { width, height, isBrief: true, isBare: true, hasHints: true });
  return [...rows, footer].map((row) => textOf(row).trimEnd());
}

const range = (length, item = (index) => index) => Array.from({ length }, (_, index) => item(index));
const withMethods = (fields, count) => {
  const methods = range(count, (index) => `act${index}(how) {}`).join(' ');
  return Object.assign(make(`return new (class Tool { _helper() {} ${methods} })()`), fields);
};

test.each([
  [[1, null, undefined], '[1, null, undefined]'],
  [{ a: { b: { c: { d: { e: { f: 1 } } } } } }, '{ a: { b: { c: { d: { e: { f: 1 } } } } } }'],
  [new Map([['k', new Set([1])]]), "Map(1) { 'k' => Set(1) { 1 } }"],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  ['ab'.match(/b/), "['b', index: 1, input: 'ab', groups: undefined]"],
  [new Intl.Locale('pt-BR'), 'Locale pt-BR'],
  [['a\u00a0b', 'a\u200bb', 'a\u200db', '👩‍👧'], "['a\\xA0b', 'a\\u200Bb', 'a\\u200Db', '👩‍👧']"],
  [[Object.assign(new Error('no'), { status: 4 })], '[[Error: no] { status: 4 }]'],
  [[new Error('no', { cause: new RangeError('far') })], '[[Error: no] { cause: [RangeError: far] }]'],
  [[new AggregateError([new Error('a')], 'all')], '[[AggregateError: all] { errors: [[Error: a]] }]'],
  [[Object.assign(new Date(0), { zone: 'Oslo' })], "[1970-01-01T00:00:00.000Z { zone: 'Oslo' }]"],
  [[Object.assign(new Set([1]), { limit: 2 })], '[Set(1) { 1 } { limit: 2 }]'],
  [make('return [Object.assign(function f() {}, { a: 1 })]'), '[[Function: f] { a: 1 }]'],
  [make('return [class A { static a = 1; static b() {} }]'), '[[class A] { a: 1 }]'],
  [{ query: { __proto__: null, a: 1 } }, '{ query: [Object: null prototype] { a: 1 } }'],
  [make('return { given: (function () { return arguments })(7) }'), '{ given: [Arguments] { 0: 7 } }'],
])('plain data is one line: %#', (value, line) => {
  expect(shown(value)).toEqual([line]);
});

test('what a line would hide gets a panel', () => {
  const hidden = Object.defineProperty({ a: 1 }, 'b', { value: 2 });
  expect(shown(hidden).join('\n')).toMatch(/b: 2 +read-only hidden/);
  expect(shown(make('return { run(fast) {} }')).join('\n')).toContain('run(fast)');
  expect(shown(make('return new (class Stack extends Array { peek() {} })()')).join('\n')).toContain('peek()');
});

test('what can be awaited says so', () => {
  expect(shown(new Promise(() => {}))).toEqual(['Promise { <pending> }', 'await x gives its result']);
  expect(shown(make('return { then() {} }')).join('\n')).toContain('await x gives its result');
  expect(shown(Promise.resolve(1))).toEqual(['Promise { 1 }']);
});

describe('nested data', () => {
  const order = {
    id: 7,
    lines: range(2, (n) => ({ sku: `tea${n}`, note: 'n'.repeat(12), tax: { zone: { code: 'north' } } })),
  };

  test('opens downwards, and short members share a row', () => {
    expect(shown(order, { width: 50 })).toEqual([
      'id: 7',
      'lines: Array(2)',
      '  0: Object',
      "    sku: 'tea0', note: 'nnnnnnnnnnnn'",
      "    tax: { zone: { code: 'north' } }",
      '  1: Object',
      "    sku: 'tea1', note: 'nnnnnnnnnnnn'",
      "    tax: { zone: { code: 'north' } }",
      ':inspect',
    ]);
  });

  test('opens breadth first', () => {
    const rows = shown({ first: order, second: range(30, (n) => 100 + n) }, { width: 50, height: 8 });
    expect(rows.join('\n')).toMatch(/lines: \[.*…[\s\S]*129/);
  });

  test('a long list leaves room for its neighbours, and counts its rest', () => {
    const rows = shown({ many: range(1e5), order }, { height: 12 });
    const last = Number(/(\d+)$/.exec(rows[rows.findIndex((row) => row.includes('more')) - 1])[1]);
    expect(rows.join('\n')).toContain(`… ${(1e5 - last - 1).toLocaleString('en')} more`);
    expect(rows.join('\n')).toMatch(/order: Object\n +id: 7/);
  });

  test('a string reads line by line', () => {
    const text = 'the first of its lines\nand the second of them\n'.repeat(2);
    expect(shown(text).slice(0, 2)).toEqual(["'the first of its lines\\n' +", "'and the second of them\\n' +"]);
    expect(make(`return ${shown({ text }).slice(0, -1).join('\n').slice('text:'.length)}`)).toBe(text);
  });

  test("an error's message runs on beneath its row, above its fields and its cause", () => {
    const failed = new Error('the quick brown fox jumps over the lazy dog\nand runs', { cause: new TypeError('why') });
    expect(shown({ failed }, { width: 40 })).toEqual([
      'failed: [Error: the quick brown fox',
      '        jumps over the lazy dog',
      '        and runs]',
      '  cause: [TypeError: why]',
      ':inspect',
    ]);
    const long = Object.assign(new Error('line\n'.repeat(50)), { code: 7 });
    expect(shown({ long }, { height: 5 }).slice(-3, -1)).toEqual(['      … 48 more lines', '  code: 7']);
  });

  test.each([
    [new URL(`http://example.test/${'path/'.repeat(30)}end`), `${'path/'.repeat(30)}end'`],
    [new RegExp('ab?'.repeat(50), 'g'), `${'ab?'.repeat(50)}/g`],
    [10n ** 200n, `1${'0'.repeat(200)}n`],
    [Buffer.alloc(50, 7), `<${'07'.repeat(50)}>`],
  ])('a long value with no members to open runs on beneath its row: %#', (value, text) => {
    expect(shown({ value }).join('').replaceAll(' ', '')).toContain(text);
  });

  test('is whole in a tall window, and fits any window', () => {
    const leaf = fc.integer({ min: 1e6, max: 2e6 });
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        leaf,
        fc.array(tie('tree'), { maxLength: 4 }),
        fc.dictionary(fc.constantFrom('a', 'name', 'other key'), tie('tree'), { noNullPrototype: true }),
      ),
    }));
    fc.assert(
      fc.property(tree, fc.integer({ min: 20, max: 120 }), fc.integer({ min: 2, max: 30 }), (data, width, height) => {
        const text = shown({ data }, { height: 500 }).join('\n');
        for (const number of JSON.stringify(data).match(/\d{7}/g) ?? []) expect(text).toContain(number);
        const rows = shown({ data }, { width, height });
        expect(rows.length).toBeLessThanOrEqual(height + 1);
        expect(Math.max(...rows.map(widthOfText))).toBeLessThanOrEqual(width + 4);
      }),
      { numRuns: 60 },
    );
  });
});

test('the short items of a list run along the rows', () => {
  expect(
    shown(
      range(24, (n) => n * n),
      { width: 56 },
    ),
  ).toEqual([
    ' [0]    0    1    4    9   16   25   36   49   64   81',
    '[10]  100  121  144  169  196  225  256  289  324  361',
    '[20]  400  441  484  529',
    expect.stringMatching(/^\d+ methods · :methods · :inspect$/),
  ]);
});

test('a wide table of a few rows is shown whole, and cut column names stay distinct', () => {
  const record = (n) => Object.fromEntries(range(8, (column) => [`measurement_number_${column}`, `${n}/${column}`]));
  expect(shown(range(2, record)).join('\n')).toContain("measurement_number_7: '1/7'");
  const headings = shown(range(50, record))[0].trim().split(/ +/);
  expect(headings.length).toBeGreaterThan(3);
  expect(new Set(headings).size).toBe(headings.length);
});

test('a matrix keeps every digit where there is room, by going on beneath', () => {
  const thirds = range(2, (row) => range(3, (column) => row + column + 1 / 3));
  expect(shown(thirds, { width: 46 }).slice(0, -1)).toEqual([
    '                    0                   1',
    '0  0.3333333333333333  1.3333333333333333',
    '1  1.3333333333333333  2.3333333333333335',
    '',
    '                    2',
    '0  2.3333333333333335',
    '1  3.3333333333333335',
  ]);
  expect(shown(thirds, { width: 46, height: 6 }).slice(1, 4)).toEqual([
    '0  0.333333  1.33333  2.33333',
    '1  1.33333   2.33333  3.33333',
    '… rounded',
  ]);
});

test('any table is whole in a tall window', () => {
  const cell = fc.oneof(fc.double({ noNaN: true }).filter(Boolean), fc.stringMatching(/^[a-z]{1,30}$/));
  const table = fc
    .integer({ min: 1, max: 12 })
    .chain((length) => fc.array(fc.array(cell, { minLength: length, maxLength: length }), { minLength: 1 }));
  fc.assert(
    fc.property(table, fc.boolean(), (rows, asRecords) => {
      const recordOf = (row) => Object.fromEntries(row.map((value, index) => [`c${index}`, value]));
      const text = shown(asRecords ? rows.map(recordOf) : rows, { height: 500 }).join('\n');
      for (const value of rows.flat()) expect(text).toContain(String(value));
    }),
    { numRuns: 60 },
  );
});

test("a library's short list is one row, and the attribute that holds a model's fields is not repeated", () => {
  expect(shown(make('return new (class Vector { toArray() { return [4, 5, 6] } })()'))[0]).toBe('[0]  4  5  6');
  const model = make('return new (class User { values = { id: 7 }; get id() {} toJSON() { this.asked = 1 } })()');
  expect(shown(model).slice(0, 2)).toEqual(['id: 7', 'Methods']);
});

describe('methods', () => {
  test('take 15 rows at most: signatures, then names, then a count', () => {
    const rows = shown(withMethods({ size: 1 }, 200), { height: 40 });
    const methods = rows.slice(rows.indexOf('Methods'), -1);
    expect([methods.length, methods[1]]).toEqual([15, '  act0(how)']);
    expect(methods.at(-1)).toMatch(/^( +act\d+){5,}$/);
    const named = methods.join().match(/act\d+/g).length;
    expect(rows.at(-1)).toBe(`${201 - named} more methods · :methods · :inspect`);
  });

  test('give way to data that needs the whole window', () => {
    const text = shown(withMethods({ lines: range(18, (n) => `${n}`.repeat(30).slice(0, 50).padEnd(50)) }, 30)).join(
      '\n',
    );
    expect(text).toMatch(/17: '1717.*\n31 methods/);
  });
});

test('getters that were not run share a row', () => {
  const value = make('let n = 0; return new (class { get a() { return n++ } get b() { return n++ } })()');
  expect(shown(value)).toEqual(['Attributes', '  a, b: (not run: may have side effects)', ':show · :inspect']);
});

test('the # fields that an object lacks are only counted', () => {
  const heir = make('const heir = Object.create(new (class Client { #socket; #queue })()); heir.db = 2; return heir');
  expect(shown(heir)).toEqual(['Attributes', '  db: 2', '2 more attributes · :inspect']);
});

test('digits round fractions, and nothing else', () => {
  const value = [Math.PI, 12345.678, 20310405, 1e-7 / 3, '3.14159', new Date(1234)];
  expect(shown(value, { digits: 3 })).toEqual([
    "[3.14, 12346, 20310405, 3.33e-8, '3.14159', 1970-01-01T00:00:01.234Z]",
  ]);
});

test('digits are for display only', async () => {
  const describeIt = `(await import('objscope')).describe(Math.PI).summary`;
  const { stdout, stderr } = await pipe(
    [':set digits 3', '[{ x: 1 / 3 }]', describeIt, ':diff [1.0001], [1.0002]', ':set digits 0'],
    { home: makeProject() },
  );
  expect(stdout).toMatch(/0\.333\n[\s\S]*'3\.141592653589793'[\s\S]*1\.0001.*1\.0002/s);
  expect(stderr).toMatch(/^digits is all or N, not 0/);
});

test('util.inspect.replDefaults bear on the prompt', async () => {
  const set = (options) => `util.inspect.replDefaults = { ${options} };`;
  const { stdout } = await pipe([
    set('depth: 0, maxArrayLength: 2, maxStringLength: 3, numericSeparator: true'),
    '({ a: { b: 1 }, n: 1e6 })',
    '[1, 2, 3, 4]',
    '"abcdef"',
    set('maxArrayLength: null'),
    'Array.from({ length: 300 }, (_, n) => n + 8)',
  ]);
  expect(stdout).toMatch(/^\{ a: \{…\}, n: 1_000_000 \}\n\[1, 2, … 2 more\]\n'abc…' \(6 characters\)\n[\s\S]*\b307\n/);
});

describe(':show', () => {
  const files = installed('tally', {
    'index.js': `exports.runs = 0; exports.Tally = class Tally {
      [Symbol.for('nodejs.util.inspect.custom')]() { return 'ran ' + ++exports.runs }
      get later() { return exports.runs += 10 } }`,
  });
  const START = 'const tally = require("tally"), t = new tally.Tally();';

  test('runs a refused hook and the getters, once', async () => {
    const { stdout } = await pipe([START, 't', 'tally.runs', ':show t', 'tally.runs'], { files });
    expect(stdout).toMatch(
      /inspect hook was not run · :show runs it\n.*\n0\n.*from its inspect hook\nran 1\n[\s\S]*later: 11.*\n[\s\S]*\n11\n$/,
    );
  });

  test('--always trusts the package in later runs, until the list is cleared', async () => {
    const home = makeHome(files);
    await pipe([START, ':show --always t'], { home });
    const { stdout } = await pipe([START, ':set trusted', '({ t })', ':set trusted none', '({ t })'], { home });
    expect(stdout).toMatch(
      /^trusted +tally .*\n\{ t: Tally ran 1 \}\ntrusted +none .*\n.*Tally's inspect hook was not run/,
    );
  });

  test('--always refuses a value of no package', async () => {
    expect(await pipe([':show --always new (class Own {})()'])).toMatchObject({
      exit: 1,
      stderr: expect.stringContaining('no package'),
    });
  });
});

test('a thrown error shows its own fields, a computed message, and both halves of a SuppressedError', async () => {
  const { stderr } = await pipe([
    'throw Object.assign(new Error("failed", { cause: 1 }), { status: 422, body: { errors: ["name"] } })',
    'let n = 0; throw new (class Invalid extends Error { get message() { n++; return "too small" } })()',
    '{ using r = { [Symbol.dispose]() { throw new Error("closing") } }; throw new Error("working") }',
  ]);
  expect(stderr).toMatch(
    /^Error: failed\n {2}status: 422, body: \{ errors: \['name'\] \}\nCaused by: 1\nInvalid: too small\n/,
  );
  expect(stderr).toMatch(/SuppressedError[\s\S]*Thrown last: Error: closing[\s\S]*Suppressed: Error: working/);
});

test('a timer is one line, alone and inside a value', () => {
  const [once, again, soon] = [setTimeout(() => {}, 6e4), setInterval(() => {}, 9e4), setImmediate(() => {})];
  const pending = [once, again, soon].flatMap((timer) => shown(timer));
  for (const timer of [once, again]) clearTimeout(timer);
  expect(pending).toEqual([
    'Timeout { <pending> after 60000 ms }',
    'Timeout { <pending> every 90000 ms }',
    'Immediate { <pending> }',
  ]);
  expect(shown({ once })).toEqual(['{ once: Timeout { <ended> } }']);
});

test("Node's objects open into their getters, with no note on their hooks", () => {
  const text = shown({ request: new Request('http://example.test/'), stop: new AbortController() }).join('\n');
  expect(text).toMatch(/request: Request\n +method: 'GET', url: 'http:\/\/example.test\/'/);
  expect(text).not.toMatch(/Note|Symbol/);
});

test("Node's objects also show the getters that they inherit", () => {
  const text = shown({ event: new CustomEvent('saved', { detail: 7 }) }).join('\n');
  expect(text).toMatch(/detail: 7[\s\S]*type: 'saved'/);
  expect(text).not.toContain('__proto__');
});

test("a container's main methods come first", () => {
  const helpers = range(30, (n) => `helper${n}() {}`).join(' ');
  const rows = shown(make(`return new (class Grid { ${helpers} get(at) {} map(fn) {} toArray() { return [1] } })()`));
  expect(rows.slice(1, 5)).toEqual(['Methods', '  get(at)', '  map(fn)', '  helper0()']);
});

test('event handlers come after the other attributes when they do not all fit', () => {
  const handlers = range(100, (n) => `on${'abcdefghij'[n % 10]}${'klmnopqrst'[Math.floor(n / 10)]}`);
  const accessors = handlers.map((name) => `get ${name}() { return null } set ${name}(_) {}`).join(' ');
  const element = make(`return new (class Element { ${accessors} get tag() { return 'p' } click() {} })()`);
  expect(shown(element)[1]).toMatch(/^ +tag: 'p'/);
});

test('an iterable inside a value does not pass its first items off as all', () => {
  const all = make('return new (class Stream { [Symbol.iterator]() { return arg.values() } })()', range(500));
  expect(shown({ all }).join('\n')).toMatch(/ 99\n +… and more/);
  for (let width = 20; width < 40; width++) expect(shown({ all }, { width, height: 1 })[0]).not.toContain('100');
});

test("a hook gets all of util.inspect's options, and a short type that its text names is not repeated", () => {
  const list = make(`return new (class L {
    [Symbol.for('nodejs.util.inspect.custom')](depth, { maxArrayLength }) {
      return '<L ' + 'abc'.slice(0, Math.min(3, maxArrayLength)) + '>';
    }
  })()`);
  expect(shown([list])).toEqual(['[<L abc>]']);
});

test('a long key is whole where there is room, and otherwise leaves room for its value', () => {
  const paths = ['one', 'two'].map((name) => `/${'folder/'.repeat(8)}${name}.js`);
  const sizes = new Map(paths.map((path, index) => [path, index]));
  expect(shown(sizes).slice(0, 2)).toEqual([`'${paths[0]}': 0`, `'${paths[1]}': 1`]);
  expect(shown({ sizes })[2]).toBe(`  '${paths[1]}': 1`);
  expect(shown(sizes, { width: 40 })[1]).toMatch(/^'.folder.*…: 1$/);
  expect(shown({ sizes }, { width: 40 })[2]).toMatch(/^ {2}'.folder.*…: 1$/);
});

test('the source of a view keeps its corner beside a long chain', () => {
  const date = make(`class TemporalAccessor {} class ChronoLocalDate extends TemporalAccessor {}
    return new (class LocalDate extends ChronoLocalDate { toJSON() { return '2031-04-05' } })()`);
  const { report } = finishNow(briefOf(date, 'x', { display: 'auto', width: 60, height: 20 }, { showsPrivate: true }));
  const panel = layOut(report, { width: 60, height: 20 });
  expect(textOf(panel.title)).toMatch(/^LocalDate < ChronoLocalDate.*…$/);
  expect(textOf(panel.corner)).toBe('from toJSON()');
  expect(edgeWidth(panel)).toBeLessThanOrEqual(60);
});

test('a long text starts beneath a key that leaves it little room', () => {
  const key = 'k'.repeat(30);
  expect(shown({ [key]: 'word '.repeat(10) }, { width: 40 }).slice(0, -1)).toEqual([
    `${key}:`,
    "  'word word word word word word ' +",
    "  'word word word word '",
  ]);
});

test('a table names the class that its rows share', () => {
  const cornerOf = (value) => {
    const request = { display: 'auto', width: 76, height: 20 };
    const { report } = finishNow(briefOf(value, 'x', request, { showsPrivate: true }));
    return textOf(layOut(report, request).corner ?? []);
  };
  const [user, model, other] = make(`class User { id = 1 } class Model { toJSON() { return { id: 1 } } }
    return [new User(), new Model(), new (class Other extends Model {})()]`);
  expect(cornerOf([user, new Proxy(user, {})])).toBe('User rows');
  expect(cornerOf([model, model])).toBe('Model rows');
  expect(cornerOf(make('return new (class { toArray() { return arg } })()', [user]))).toBe('User rows from toArray()');
  expect(cornerOf([model, other])).toBe('');
  expect(cornerOf([{ id: 1 }])).toBe('');
});

describe("beside a value's own view", () => {
  const settings = Object.fromEntries(range(12, (n) => [`setting${n}`, n]));
  const money = (view) =>
    make(
      `return new (class Money { cents = 150; settings = arg; scale = 100; _cache = 1; add(n) {} ${view} })()`,
      settings,
    );

  test.each(['toJSON() { return 1.5 }', 'toArray() { return [{ id: 1 }] }'])(
    'its fields get the free rows: %s',
    (view) => {
      const text = shown(money(view)).join('\n');
      expect(text).toMatch(/cents: 150[\s\S]*setting11: 11[\s\S]*scale: 100\nMethods/);
      expect(text).not.toContain('_cache');
    },
  );

  test('they come before the methods, and after the view', () => {
    const rows = shown(money('toJSON() { return 1.5 }'), { height: 5 });
    expect(rows.slice(0, -1).join('\n')).toMatch(/^1\.5\nAttributes\n.*cents: 150\n.*settings: .*\n.*scale: 100$/);
  });

  test('they get three rows when node would show its hook instead', () => {
    const hook = "[Symbol.for('nodejs.util.inspect.custom')]() { this._cache++ }";
    expect(shown(money(`toJSON() { return 1.5 } ${hook}`))[4]).toBe('Methods');
  });
});

test('an object with no prototype is one line, and is labelled when it opens inside another', () => {
  const query = { __proto__: null, a: 'a'.repeat(30), b: 'b'.repeat(30) };
  expect(shown(query)).toEqual([`{ a: '${query.a}', b: '${query.b}' }`, 'it has no prototype']);
  expect(shown({ query })[0]).toBe('query: [Object: null prototype]');
});

test('a huge buffer inside a value shows its first bytes', () => {
  const body = Buffer.alloc(1e6, 7);
  const bytesIn = (height) => shown({ body }, { height }).join().match(/07/g).length;
  expect([bytesIn(20), bytesIn(4)].map((count) => count >= 50 && count <= 110)).toEqual([true, true]);
});

test('a table says that its rows have symbol keys', () => {
  const hidden = Object.defineProperty({ id: 2 }, Symbol('hidden'), { value: 1 });
  expect(shown([{ id: 1, [Symbol('tag')]: 1 }, hidden])[3]).toMatch(/^Note: .*symbol keys.*: \[Symbol\(tag\)\]$/);
});

test('rows that open as a list show their symbol keys, and have no note about a table', () => {
  const part = () => ({ name: 'x'.repeat(30), note: 'y'.repeat(30) });
  const row = (id) => ({ id, left: part(), middle: part(), right: part(), [Symbol('tag')]: 1 });
  const text = shown([row(1), row(2)], { height: 40 }).join('\n');
  expect(text).toContain('[Symbol(tag)]: 1');
  expect(text).not.toContain('symbol keys');
});

test('an instance that is cut to one row leads with its texts and numbers', () => {
  const rule = make(`return new (class Rule {
    raws = { before: '', between: ' ', after: ' ' }; type = 'rule'; nodes = [{}]; source = { line: 1 }; selector = 'a';
  })()`);
  expect(shown({ rule }, { height: 1 })[0]).toMatch(/^rule: Rule \{ type: 'rule', selector: 'a', .*more \}$/);
  expect(shown({ rule })[1]).toMatch(/^ {2}raws: /);
});

test("a function's properties get the rows that data leaves", () => {
  const list = [Object.assign(make('return function f() {}'), { help: 'word '.repeat(20) }), range(30, (n) => 100 + n)];
  expect(shown(list).join('\n')).toMatch(/help: 'word[\s\S]*129/);
  expect(shown(list, { height: 5 }).join('\n')).toMatch(/^0: \[Function: f\]\n[\s\S]*129/);
});
