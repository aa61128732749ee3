import { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { inspectionOf } from '../../src/agent/describe/preview.js';
import { root } from '../support/home.js';
import { run, runNode } from '../support/run.js';
import { make, named, previews, report } from './support.js';

// In a new process, since the test runner has loaded most of what is lazy.
test.each(['process', 'fs', 'globalThis'])('a getter of %s that is not run is one that V8 refuses', async (name) => {
  const program = `
    const fs = require('node:fs');
    const session = new (require('node:inspector').Session)();
    session.connect();
    const { attributes } = require(${JSON.stringify(root)}).describe(${name});
    const notRun = attributes.filter(({ state, name }) => state === 'not-run' && /^[a-z]+$/i.test(name)).map(({ name }) => name);
    const harmless = [];
    for (const key of notRun) {
      const params = { expression: '[${name}[' + JSON.stringify(key) + ']]', throwOnSideEffect: true };
      session.post('Runtime.evaluate', params, (_, { exceptionDetails }) => exceptionDetails || harmless.push(key));
    }
    console.log(JSON.stringify({ notRun, harmless }));`;
  const { notRun, harmless } = JSON.parse((await runNode(['-e', program])).stdout);
  expect(notRun.length).toBeGreaterThan(0);
  expect(harmless).toEqual([]);
});

test('a getter that loads a module is read once the module is there', async () => {
  const stateAfter = async (code) => {
    const { stdout } = await run(['--json', '-e', `${code}; process`]);
    return named(JSON.parse(stdout).attributes, 'report').state;
  };
  expect(await stateAfter('0')).toBe('not-run');
  expect(await stateAfter('process.report')).toBe('value');
});

test("a stream's getters each give their own value", () => {
  const socket = new Socket({ highWaterMark: 7 }).setEncoding('hex');
  expect(previews(report(socket).attributes)).toMatchObject({
    readyState: `'${socket.readyState}'`,
    pending: 'true',
    readableEncoding: "'hex'",
    readableHighWaterMark: '7',
    writableCorked: '0',
  });
});

test('what fetch takes and gives shows its fields, and keeps its body', async () => {
  const response = new Response('tea', { status: 201, headers: { etag: 'a1' } });
  expect(previews(report(response).attributes)).toMatchObject({
    status: '201',
    headers: expect.stringContaining("'etag' => 'a1'"),
    bodyUsed: 'false',
  });
  expect(await response.text()).toBe('tea');
  const request = new Request('http://example.test/', { method: 'PUT' });
  expect(previews(report(request).attributes)).toMatchObject({ method: "'PUT'", url: "'http://example.test/'" });
});

test('a class of your own that is called Response has its getters guarded', () => {
  const response = make('return new (class Response { #runs = 0; get status() { return ++this.#runs } })()');
  expect(previews(report(response).attributes)).toEqual({ '#runs': '0', status: '(not run: may have side effects)' });
});

test('one that throws does so alone', () => {
  const { attributes } = report(Object.create(Readable.prototype));
  expect(named(attributes, 'readableLength').state).toBe('threw');
  expect(named(attributes, 'readableEncoding').preview).toBe('null');
});

test('one that leads to a side effect is refused alone', () => {
  let runs = 0;
  const socket = Object.assign(new Socket(), { _getpeername: () => ({ port: ++runs }) });
  const { attributes } = report(socket);
  expect(named(attributes, 'remotePort').state).toBe('not-run');
  expect(named(attributes, 'pending').preview).toBe('true');
  expect(runs).toBe(0);
});

test('what was read for a stream is not shown for another inside it', () => {
  const inner = new Readable({ highWaterMark: 3 });
  const inspection = inspectionOf(undefined);
  const { get } = Object.getOwnPropertyDescriptor(Readable.prototype, 'readableHighWaterMark');
  inspection.callTogether([get], new Readable({ highWaterMark: 5 }));
  expect(inspection.call(get, inner)).toEqual({ state: 'value', value: 3 });
});

test("looking at globalThis leaves the lazy globals in the user's realm", async () => {
  const foreign = `Object.getOwnPropertyNames(globalThis).filter((name) => {
    const value = /^[A-Z]/.test(name) && globalThis[name];
    return Object(value) === value && !(value instanceof Object);
  }).concat('none').join()`;
  const { stdout } = await run([], { lines: ['globalThis', ...foreign.split('\n')] });
  expect(stdout).toMatch(/\n'none'\n$/);
});
