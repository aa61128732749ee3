import { expect, test } from 'vitest';
import { nodeScriptWith } from '../../src/engine/node-scripts.js';
import { privateNamesOf } from '../../src/engine/private-names.js';
import { executable, root } from '../support/home.js';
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

test("the functions that Node's set-up defines are found by their text", () => {
  const method = report(process).methods.find(({ name }) => name === 'binding');
  expect(method.location.file).toMatch(/^node:internal\//);
  const place = { lineNumber: method.location.line - 1, columnNumber: method.location.column };
  expect(nodeScriptWith(String(process.binding), place)?.url).toBe(method.location.file);
});

test('a URL shows its parts after its query was changed', () => {
  const url = new URL('https://example.test/');
  url.searchParams.set('q', '1');
  expect(previews(report(url).attributes)).toMatchObject({ href: "'https://example.test/?q=1'", search: "'?q=1'" });
});

test.each([
  ["new URL('https://example.test')", 0, 'node:internal/url'],
  ['Buffer.alloc(1)', 1, 'node:internal/buffer'],
  ['{ idle: process._startProfilerIdleNotifier }', 1, 'node:internal/bootstrap/switches/is_main_thread'],
])('the functions of %s are located without the debugger, at the places that it gives', async (code, index, file) => {
  const script = `const { prototype } = process.binding('inspector').Connection;
    const { dispatch } = prototype;
    let scans = 0;
    prototype.dispatch = function (text) { scans += text.includes('Debugger.enable'); dispatch.call(this, text) };
    const { chain, methods } = require(${JSON.stringify(root)}).describe(${code});
    console.log(JSON.stringify({ scans, places: [chain[0], ...methods].map(({ location }) => location) }))`;
  const look = async (...flags) => JSON.parse((await runNode([...flags, '-e', script])).stdout);
  const [quick, slow] = await Promise.all([look(), look('--pending-deprecation')]);
  expect([quick.scans, slow.scans > 0]).toEqual([0, true]);
  expect(quick.places).toEqual(slow.places);
  expect(quick.places[index].file).toBe(file);
});

test("a short function of the user's is not taken for the same text at the same place in Node's set-up", async () => {
  const { line, column } = report({ idle: process._startProfilerIdleNotifier }).methods[0].location;
  const files = { 'twin.cjs': `exports.idle =${'\n'.repeat(line - 1)}${' '.repeat(column - 1)}() => {};` };
  const { stdout } = await runNode([executable, '--json', '-e', "require('./twin.cjs')"], { files });
  expect(JSON.parse(stdout).methods[0].location).toEqual({ file: expect.stringMatching(/twin\.cjs$/), line, column });
});

test("looking loads none of Node's worker code, which would wrap process.chdir", async () => {
  const script = `const { chdir } = process;
    const text = require(${JSON.stringify(root)}).format(new (class Tin { #lid = 1; get size() { return 2 } })());
    console.log(/#lid: 1.*size: 2/s.test(text), process.chdir === chdir, process.moduleLoadList.includes('NativeModule inspector'))`;
  expect((await runNode(['-e', script])).stdout).toBe('true true false\n');
});

test('where process.binding would warn, the inspector is reached through its module', async () => {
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
