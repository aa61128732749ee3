import { describe, expect, test } from 'vitest';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt } from '../support/screen.js';

/** What each command prints, after the statements of `setup`. */
async function outputs(setup, commands) {
  // A command that prints a line and leaves _ alone.
  const mark = ':whos =====';
  const { stdout, stderr } = await pipe([...setup, ...commands.flatMap((command) => [mark, command])]);
  expect(stderr).toBe('');
  return stdout
    .split('No variable matches =====\n')
    .slice(1)
    .map((output) => output.trimEnd());
}

const matching = (pattern) => expect.stringMatching(pattern);
const squeezed = (output) => output.split('\n').map((line) => line.trim().replace(/ +/g, ' '));

describe(':whos', () => {
  test('lists every kind of variable with its size, bytes, class and value', async () => {
    const setup = [
      'const cube = [[[1, 2], [3, 4], [5, 6]]], ragged = [[1], [2, 3]];',
      'let raw = Buffer.alloc(70000); var word = "four"; class Kiln {}; loose = new Map([[1, 2]]);',
    ];
    const [all, some, none] = await outputs(setup, [':whos', ':whos r*', ':whos /^z/']);
    expect(squeezed(all).slice(1, -1)).toEqual([
      'Name Size Bytes Class Value',
      ...[/^cube 1×3×2 ~\d+ Array/, /^Kiln 1 ~\d+ class/, /^loose 1 ~\d+ Map/, /^ragged 2 ~/].map(matching),
      ...[/^raw 70,000 70,000 Buffer/, /^word 4 ~\d+ string 'four'/].map(matching),
    ]);
    expect(some).toMatch(/Value\nragged.*\nraw.*\n2 variables/);
    expect(none).toBe('No variable matches /^z/');
  });

  test('a container has the size of what it says it holds', async () => {
    const setup = ['const grid = new (class { #rows = [[1, 2], [3, 4], [5, 6]]; toArray() { return this.#rows } })();'];
    expect((await outputs(setup, [':whos']))[0]).toMatch(/grid +3×2 /);
  });

  test('an estimate is near the truth, counts what is shared once, and says when it fell short', async () => {
    const setup = [
      'const pool = Buffer.alloc(5e6), rows = Array.from({ length: 1e4 }, (_, id) => ({ id, pool }));',
      'const box = new (class { #held = new Float64Array(1e6) })(), numbers = Array(1e6).fill(0.5);',
      'let chain = null; for (let i = 0; i < 1e4; i++) chain = { chain };',
    ];
    const [listing] = await outputs(setup, [':whos']);
    for (const row of [
      /rows .* ~5,[45]00,000 /,
      /box .* ~8,000,000 /,
      /numbers .* ~8,000,000 /,
      /chain .* ~[\d,]+\+ /,
    ]) {
      expect(listing).toMatch(row);
    }
  });
});

describe(':find', () => {
  const setup = [
    'class Vault { #kept = { deep: "gem 1" }; static #all = "gem 2"; get shown() { return "gem 3" } }',
    'const sparse = []; sparse[4e9] = "gem 4";',
    `const world = { "it's\\n": "gem 5", [Symbol("s")]: "gem 6", vault: new Vault(), Vault, sparse,
       map: new Map([[{ k: "gem 7" }, "gem 8"], [NaN, "gem 9"]]), set: new Set([0, "gem 10"]),
       heir: Object.create({ from: "gem 11" }), seen: new Proxy({ it: "gem 12" }, {}) }; world.self = world;`,
  ];

  test('every path evaluates to its match, and the nearest come first', async () => {
    const [found] = await outputs(setup, [':find GEM world']);
    const matches = found
      .split('\n')
      .slice(0, -1)
      .map((line) => /^(.*?) {2}.*('gem \d+')$/.exec(line));
    expect(new Set(matches.map(([, , value]) => value)).size).toBe(12);
    expect(matches.map(([, , value]) => value).slice(0, 2)).toEqual(["'gem 5'", "'gem 6'"]);
    expect(
      await outputs(
        setup,
        matches.map(([, path]) => path),
      ),
    ).toEqual(matches.map(([, , value]) => value));
  });

  test('matches names, numbers, methods, phrases and regular expressions, also through the workspace', async () => {
    const variables = [
      'const port = 8080, bytes = Uint16Array.of(1, 8080), note = "x".repeat(500) + "two words";',
      'const pets = [1, 2].map(() => new (globalThis.Pet ??= class { bark() {} })());',
    ];
    const commands = ['8080', '/^po/', '"o w"', 'bark pets', 'zzz', 'a ({ a: 1 })'].map((text) => `:find ${text}`);
    const [numbers, names, phrase, methods, nothing, unnamed] = (await outputs(variables, commands)).map(squeezed);
    expect(numbers.slice(0, -1)).toEqual(['port 8080', 'bytes[1] 8080']);
    expect(names[0]).toBe('port 8080');
    expect(phrase[0]).toMatch(/^note …'x+two words'$/);
    expect(methods).toEqual([expect.stringMatching(/^pets\[0\]\.bark /), '1 match in 4 objects']);
    expect(nothing[0]).toMatch(/^No match/);
    expect(unnamed[0]).toBe('_.a 1');
  });

  test('goes through everything that the global object holds', async () => {
    const [found] = await outputs([], [':find /^MAX_SAFE_INTEGER$/ globalThis']);
    expect(found).toMatch(/^globalThis\.Number\.MAX_SAFE_INTEGER +9007199254740991/);
  });

  test('says when it stopped early', async () => {
    const commands = [':find a many', ':find a many --limit 60', ':find /(a+)+$/ "a".repeat(60) + "!"'];
    const [cut, whole, slow] = await outputs(['const many = Array(60).fill("a");'], commands);
    expect(cut).toMatch(/many\[49\].*\n50 matches .*stopped at the limit/);
    expect(whole).toMatch(/60 matches in 1 object$/);
    expect(slow).toContain('the pattern takes too long');
  });

  test('Ctrl-C stops it', async () => {
    const screen = await openPrompt();
    await screen.enter('const vast = new Uint8Array(1e8);');
    await screen.enter(':find /x/ vast', 'Searched 1 object');
    screen.type(KEYS.ctrl('c'));
    await screen.waitFor(/Interrupted\n>$/);
  });
});

describe(':diff', () => {
  const cases = [
    [
      '{ k: 1, x: { y: 2 }, old: 0 }',
      '{ k: 1, x: { y: 3 }, new: undefined }',
      '~ b.x.y 2 → 3',
      '- a.old 0',
      '+ b.new undefined',
    ],
    ['[{ n: 1 }, { n: 2 }]', '[0, { n: 1 }, { n: 2 }]', '+ b[0] 0'],
    ['[NaN, 0, , 1]', '[NaN, -0, 5, 1]', '~ b[1] 0 → -0', '+ b[2] 5'],
    ['Array(2)', 'Array(3)', '~ b.length 2 → 3'],
    [
      'new Map([["k", 1], [{}, 2]])',
      'new Map([[{}, 3], ["j", 1]])',
      "- a.get('k') 1",
      '~ [...b.values()][0] 2 → 3',
      "+ b.get('j') 1",
    ],
    ['new Set([1, 2])', 'new Set([2, 3])', '- [...a][0] 1', '+ [...b][1] 3'],
    ['Buffer.from("ab")', 'Buffer.from("ac")', '~ b[1] 98 → 99'],
    ['new Cell(1)', 'new Cell(2)', '~ b.#held 1 → 2'],
    [
      'new Cell(1)',
      'new (class Wide extends Cell {})(1)',
      '~ Object.getPrototypeOf(b) Cell.prototype → Wide.prototype',
    ],
    ['Object.create({ d: 1 })', 'Object.create({ d: 2 })', '~ Object.getPrototypeOf(b).d 1 → 2'],
    ['new Date(0)', 'new Date(1)', '~ b 1970-01-01T00:00:00.000Z → 1970-01-01T00:00:00.001Z'],
    ['new Error("x")', 'new Error("y")', "~ b.message 'x' → 'y'"],
    ['{ get g() { return 1 } }', '{ g: 2 }', '~ b.g 1 → 2'],
    ['{ w: new WeakSet() }', '{ w: new WeakSet() }', expect.stringMatching(/^\? b\.w /)],
    ['new Intl.Collator("de")', 'new Intl.Collator("sv")', expect.stringMatching(/^\? b /)],
    ['ring.bind(0, 1)', 'ring.bind(0, 2)', expect.stringMatching(/^\? b /)],
    ['ring(1e4)', 'ring(1e4)'],
    ['{ f: () => 1, r: /x/g, u: new URL("a:b") }', '{ f: () => 1, r: /x/g, u: new URL("a:b") }'],
  ];

  test('shows what was added, removed or changed, by path', async () => {
    const setup = [
      'class Cell { #held; constructor(held) { this.#held = held } }; let a, b;',
      'function ring(n) { const first = {}; let last = first; while (n--) last = { last }; return (first.last = last) };',
    ];
    const all = await outputs(
      setup,
      cases.map(([a, b]) => `a = ${a}; b = ${b};\n:diff a, b`),
    );
    expect(all.map((output) => squeezed(output).slice(0, -1))).toEqual(cases.map((found) => found.slice(2)));
    expect(all[0]).toMatch(/1 changed, 1 added, 1 removed$/);
    expect(all.at(-1)).toBe('No differences');
  });

  test('long strings show where they part, and values with no name are left in _', async () => {
    const [shown, pasted] = await outputs(
      [],
      [':diff { s: "x".repeat(999) + "a" }, { s: "x".repeat(999) + "b" }', '_[1].s.at(-1)'],
    );
    expect(shown).toMatch(/^~ _\[1\]\.s +…'x+a' → …'x+b'/);
    expect(pasted).toBe("'b'");
  });
});

test(':instances finds what only closures hold, and leaves out prototypes and garbage', async () => {
  const setup = [
    'class Job { constructor(id) { this.id = id } }; class Rush extends Job {}; class Idle extends Job {};',
    'function Old() { this.id = 3 }; Old.prototype = Object.create(Job.prototype);',
    'const hold = ((...jobs) => () => jobs)(new Job(1), new Rush(2), new Old()); void new Job(4);',
  ];
  const [shown, ids, none] = await outputs(setup, [
    ':instances Job',
    '_ instanceof Array && _.map((job) => job.id).sort().join()',
    ':instances Idle',
  ]);
  expect(shown).toMatch(/3 live instances of Job, now in _$/);
  expect([ids, none]).toEqual(["'1,2,3'", 'No live instances of Idle']);
});

test(":instances leaves out the prototypes of Node's own errors", async () => {
  const [, messages] = await outputs(
    ['const kept = new URIError("odd");'],
    [':instances URIError', '_.map(String).join()'],
  );
  expect(messages).toBe("'URIError: odd'");
});

test("no command runs the user's code", async () => {
  const setup = [
    'var ran = 0; const spy = () => { ran++ }, traps = new Proxy({}, { get: () => spy });',
    'class Sly { get splice() { ran++ } get length() { ran++ } get then() { ran++ } toString() { ran++ } static [Symbol.hasInstance]() { ran++ } }',
    `const make = () => ({ sly: new Sly(), proxy: new Proxy({ n: 1 }, traps), heir: Object.create(new Proxy({}, traps)),
       error: Object.defineProperty(new Error(), 'message', { get: spy }), get own() { ran++ }, toJSON: spy,
       map: Object.assign(new Map([[1, 2]]), { [Symbol.iterator]: spy, keys: spy, get: spy }), steps: (function* () { ran++ })(),
       list: Object.defineProperty(Object.assign([1, 2, 3], { [Symbol.iterator]: spy }), 1, { get: spy }) });`,
    'const a = make(), b = make(), { list, proxy, heir, error } = a; ran = 0;',
  ];
  const commands = [
    ':whos',
    ':find /./ a',
    ':find n',
    ':diff a, b',
    ':instances Sly',
    ':plot list',
    ':plot --hist a.map',
    ':summary [a, b]',
    'ran',
  ];
  const all = await outputs(setup, commands);
  expect(all[3]).toMatch(/members could not be read safely/);
  expect(all.at(-1)).toBe('0');
});

test('wrong arguments get a message that says what is wanted', async () => {
  const lines = [
    ':find',
    ':find /(/',
    ':find a --limit 0',
    ':diff 1',
    ':instances 5',
    ':plot 5',
    ':plot []',
    ':plot [{ n: true }]',
  ];
  const { stderr } = await pipe(lines);
  const wanted = [
    'needs a pattern',
    'Invalid regular',
    'a count',
    'two values',
    'takes a class',
    'takes an array',
    'no finite',
    'no column of numbers',
  ];
  expect(stderr.trim().split('\n')).toEqual(wanted.map((message) => expect.stringContaining(message)));
});
