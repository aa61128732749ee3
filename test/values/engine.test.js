import { expect, test } from 'vitest';
import { privateNamesOf } from '../../src/agent/inspector/private-names.js';
import { executable } from '../support/home.js';
import { runNode } from '../support/run.js';
import { make, previews, report } from './support.js';

test("a class's private names are told from their uses, and from those of other classes", () => {
  const type = make(`return class extends class { #base = 1 } {
    #plain; static #shared = { text: '#not }', pattern: /[}#x]/ }
    has = #plain in this; copy = this.#plain; word = Object.static
    #afterWord = \`\${class { #inner }} }\`
    static async *#stream() { if (this) /\\(/.test(this.#plain) } // #comment
    get #pair() {} set #pair(value) {} static get #level() {}
  }`);
  expect(privateNamesOf(type).map(({ name, kind, isStatic }) => `${isStatic ? 'static ' : ''}${kind} ${name}`)).toEqual(
    [
      'field #plain',
      'static field #shared',
      'field #afterWord',
      'static method #stream',
      'get #pair',
      'set #pair',
      'static get #level',
    ],
  );
});

test('a URL shows its parts after its query was changed', () => {
  const url = new URL('https://example.test/');
  url.searchParams.set('q', '1');
  expect(previews(report(url).attributes)).toMatchObject({ href: "'https://example.test/?q=1'", search: "'?q=1'" });
});

test.each([
  [new URL('https://example.test'), 0, 'node:internal/url'],
  [Buffer.alloc(1), 1, 'node:internal/buffer'],
  [{ idle: process._startProfilerIdleNotifier }, 1, 'node:internal/bootstrap/switches/is_main_thread'],
])("Node's own functions are located, in %s", (value, index, file) => {
  const { chain, methods } = report(value);
  expect([chain[0], ...methods][index].location.file).toBe(file);
});

test("a short function of the user's is not taken for the same text at the same place in Node's set-up", async () => {
  const { line, column } = report({ idle: process._startProfilerIdleNotifier }).methods[0].location;
  const files = { 'twin.cjs': `exports.idle =${'\n'.repeat(line - 1)}${' '.repeat(column - 1)}() => {};` };
  const { stdout } = await runNode([executable, '--json', '-e', "require('./twin.cjs')"], { files });
  expect(JSON.parse(stdout).methods[0].location).toEqual({ file: expect.stringMatching(/twin\.cjs$/), line, column });
});

test('the inspector works with toJSON and map replaced, and uses nothing deprecated', async () => {
  const lines = [
    'Object.prototype.toJSON = Array.prototype.map = () => { throw 1 };',
    'new (class Tin { #lid = 1; #seal = 3; get size() { return 2 } get worn() { return this.#lid++ } })()',
    ':debug ((left) => { throw new Error("spilt") })(5)',
    'left + 1',
  ];
  const { stdout, stderr } = await runNode(['--pending-deprecation', executable], { lines });
  expect(stdout).toMatch(/#lid: 1.*#seal: 3.*size: 2.*worn: \(not run: may have side effects\).*\n6\n$/s);
  expect(stderr).not.toMatch(/Warning/);
});
