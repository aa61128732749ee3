import fc from 'fast-check';
import { expect, test } from 'vitest';
import { userRealm } from '../../src/agent/files/job.ts';
import { LosslessParser, parseInPieces } from '../../src/agent/files/json/parse.ts';
import { finish, read } from './support.js';

const lines = [{ a: 1 }, { a: 'é' }];

test.each([
  ['a.JSON', Buffer.from('\ufeff[{"a":1},\r\n{"a":"é"}]', 'utf16le'), 'UTF-16'],
  ['a.json', Buffer.from('[{"a":1},{"a":"é"}]', 'latin1'), 'Windows-1252'],
  ['a.json', '// list\n[{"a":1,}, /* two */ {"a":"é"},\n]', 'comments or trailing commas left out'],
  ['a.json', '{"a":1}\n{"a":"é"}\n', 'read as JSON Lines'],
  ['a.ndjson', '\ufeff{"a":1}\r\n \r\n\r{"a":"é"}', ''],
  ['a.jsonl', '{"a":1},\n// note\n{"a":"é"}\n', 'comments or trailing commas left out'],
  ['a.jsonl', JSON.stringify(lines), 'read as one JSON value'],
  ['a.jsonl', JSON.stringify(lines, null, 2), 'read as one JSON value'],
  ['a.json', '{\n  "a": 1\n}\n{\n  "a": "é"\n}\n', 'read as 2 JSON values, one after another'],
  ['a.jsonl', '{\n  "a": 1\n}\n{\n  "a": "é"\n}\n', 'read as 2 JSON values, one after another'],
  ['a.json', '{"a":1}{"a":"é"}', 'read as 2 JSON values, one after another'],
  ['a.har', JSON.stringify(lines), 'read as JSON'],
])('%s, case %#, gives the clean result', async (name, content, notes) => {
  expect(await read(name, content)).toEqual({ value: lines, notes });
});

test('integers that a number would round are kept as text, and strings are left alone', async () => {
  const text =
    '{"id":9007199254740993,"safe":9007199254740991,"s":"a, 12345678901234567891 // b","f":0.30000000000000004}';
  const expected = { ...JSON.parse(text), id: '9007199254740993' };
  expect(await read('a.json', text)).toEqual({ value: expected, notes: expect.stringContaining('kept as text') });
  expect((await read('a.jsonl', `${text}\n-12345678901234567891`)).value).toEqual([expected, '-12345678901234567891']);
});

test('ids around 2⁵³ are all text, and other numbers stay numbers', async () => {
  const ids = ['7', '9007199254740991', '9007199254740992', '9007199254740993', '9007199254740994'];
  const records = ids.map((id) => `{"id":${id},"n":1}`);
  const expected = ids.map((id) => ({ id, n: 1 }));
  expect((await read('a.json', `[${records}]`)).value).toEqual(expected);
  expect((await read('a.jsonl', records.join('\n'))).value).toEqual(expected);
  expect((await read('a.json', `[${ids}]`)).value).toEqual([7, ...ids.slice(1)]);
  expect((await read('a.json', `[${ids.slice(0, 3)}]`)).value).toEqual(ids.slice(0, 3).map(Number));
});

test.each(['a.json', 'a.jsonl'])('%s may hold NaN and Infinity, as Python writes them', async (name) => {
  const { value, notes } = await read(name, '{"a": NaN, "b": [-Infinity, Infinity], "c": "\\" NaN , Infinity ]"}\nNaN');
  expect(value).toEqual([{ a: Number.NaN, b: [-Infinity, Infinity], c: '" NaN , Infinity ]' }, Number.NaN]);
  expect(notes).toContain('NaN or Infinity');
});

test.each([
  ['a.json', '{\r\n"a": 1\r\n"b": 2}', 3, `expected ',' or '}', but found '"'`],
  ['a.json', '[\n1,\nNone]', 3, "expected a value, but found 'None'"],
  ['a.json', '{"a":1}\n{"a":2}}', 2, 'expected the end of the JSON'],
  ['a.json', '1, 2', 1, 'expected the end of the JSON'],
  ['a.json', '[1, /* a\n2]', 1, 'a comment is not closed'],
  ['a.json', '{"é": “x”}', 1, "found '“'"],
  ['a.json', '{NaN : 1}', 1, 'a key in double quotes'],
  ['a.jsonl', '{"a":1\n{"a":2}\n', 1, 'the JSON ends here'],
  ['a.json', "{\n/* a\nb */ 'a': 1}", 3, 'a key in double quotes'],
  ['a.json', '{"a": [1,\n2\n\n', 2, 'the JSON ends here'],
  ['a.json', '[\n"C:\\data"]', 2, '\\d is not an escape'],
  ['a.json', '[\n"open\n]', 2, 'not closed'],
  ['a.json', '[1,,2]', 1, 'expected a value'],
  ['a.json', ' \n', undefined, 'empty'],
  ['a.jsonl', '1\r\n\r\n{"a":}\r\n4', 3, "found '}'"],
  ['a.jsonl', `${'{"padding":123456}\n'.repeat(40_000)}oops`, 40_001, "found 'oops'"],
  ['a.png', 'text', undefined, '--format'],
])('%s, fault %#, is told with its line', async (name, content, line, cause) => {
  expect(await read(name, content)).toEqual({ line, cause: expect.stringContaining(cause) });
});

test('parsing in pieces agrees with JSON.parse, on whole documents and on damaged ones', async () => {
  const parser = new LosslessParser({ overrides: {}, realm: userRealm(), note() {} });
  const outcome = async (parse) => {
    try {
      return JSON.stringify(await parse());
    } catch (error) {
      return error.name;
    }
  };
  const agrees = async (value, indent, size, at, damage) => {
    const whole = JSON.stringify({ ['__proto__']: [value, value], value }, null, indent);
    const cut = at % whole.length;
    for (const text of [whole, whole.slice(0, cut) + damage + whole.slice(cut + 1)]) {
      const bytes = Buffer.from(text);
      const ours = await outcome(() => finish(parseInPieces(bytes, parser, size)).value);
      if (!/(?<![.\d])\d{16}/.test(text)) expect(ours).toBe(await outcome(() => JSON.parse(bytes.toString())));
    }
  };
  const damage = fc.constantFrom('', ...',[]{}":\\1');
  const property = fc.asyncProperty(
    fc.jsonValue(),
    fc.nat(2),
    fc.integer({ min: 1, max: 40 }),
    fc.nat(),
    damage,
    agrees,
  );
  await fc.assert(property, { seed: 5, numRuns: 1500 });
});
