import { Worker } from 'node:worker_threads';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { provideModules } from '../../src/agent/globals.js';
import { askWorker } from '../../src/connect/types-worker.js';
import { SERVICE_IDLE_MS } from '../../src/protocol/language-service.js';
import { textOf } from '../../src/text/row.js';
import { callRow, complete } from '../../src/ui/repl/assist.js';
import { agentOn } from '../support/agent.js';
import { makeHome, makeProject } from '../support/home.js';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';

const files = {
  'node_modules/pool/package.json': '{ "name": "pool" }',
  'node_modules/pool/index.js': `
    exports.Pool = class Pool { query() { globalThis.queries++ } on() {} };
    exports.remote = () => new Proxy({ ready: true }, { get() { globalThis.queries++ } });`,
  'node_modules/pool/index.d.ts': `
    interface Base {
      /** Where to connect. */
      host?: string;
    }
    export interface Config extends Base { max?: number; mode: 'lazy' | 'eager'; retry?: { times: number } }
    export class Pool {
      constructor(config?: Config);
      on(event: 'acquire' | 'release', listener: (client: { name: string }) => void): this;
      query<S extends { submit(): void }>(stream: S): S;
      query(config: { text: string; rowMode?: 'array' }): void;
      query(text: string): Promise<{ rowCount: number }>;
      query(text: string, values: unknown[]): Promise<{ rowCount: number }>;
    }
    export function remote(): { ready: boolean; read(id: number): string };`,
  'node_modules/signer/package.json': '{ "name": "signer" }',
  'node_modules/signer/index.js': `
    module.exports = class Signer { sign() {} on() {} read() {} store() {} };
    module.exports.prototype.constructor = require('node:events');`,
  'node_modules/signer/index.d.ts': `
    export default class Signer {
      constructor(options: { issuer?: string });
      sign(text: string, key: null, options: { scheme: 'none' }): string;
      sign(text: string, key: string, options: { scheme: 'hash' }): string;
      on<Name extends string>(event: Name | 'sign' | 'signed'): void;
      read(file: string, options: { raw: true }): Uint8Array;
      read(file: string, options: 'utf8' | { raw?: boolean }): string;
      store<T>(...args: [key: string, value: T]): void;
    }`,
  'shop.ts': 'export class Shop { open(hours: { from: Date }): void {} }',
};

test('completion, hints and types, from earlier inputs and from live values', async () => {
  const start = process.cwd();
  process.chdir(makeHome(files));
  onTestFinished(provideModules(globalThis));
  onTestFinished(() => process.chdir(start));
  const { agent } = agentOn();
  for (const input of [
    'globalThis.queries = 0',
    'const { Pool, remote } = require("pool")',
    'const pool = new Pool(), api = remote(), client = { live: 1 }',
    'const Signer = require("signer"), signer = new Signer({})',
    'import * as imported from "pool"',
    'const awaited = await import("pool")',
    'const typed = require("pool") satisfies object',
    'interface Order { state: "open" | "paid" }',
    'function place(order: Order): Order[] { return [order] }',
    'let changing = new Set<string>()',
    'changing = new Map([[1, [...changing]]])',
    'let swapped = new Date(); const swap = () => { swapped = /a/ }',
    'swap()',
    'const state = { count: 1 }',
    'state.pool = new Pool()',
    'const parsed = JSON.parse(`[{ "tags": ["a"] }]`)',
    'Object.assign(globalThis, { stray: { pool: new Pool(), url: new URL("a:b"), server: http.createServer(), fs } })',
  ])
    await agent.evaluation.run(input);
  await agent.files.load({ text: 'shop.ts', options: {} });

  async function onceLoaded(ask) {
    for (; ; await agent.assist.awaitTypes()) {
      const result = await ask();
      if (!result.isLoadingTypes && !result.types) return result;
    }
  }
  for (const [input, words] of [
    ["fs.mkdirSync('a', { rec", ['recursive']],
    ["fs.readFileSync('a', { encoding: 'base", ['base64', 'base64url']],
    ['new Pool({ max: 1, ', ['host', 'mode', 'retry']],
    ['new Pool({ retry: {\n TI', ['times']],
    ['new imported.Pool({ mode: "', ['eager', 'lazy']],
    ['new awaited.Pool({ ho', ['host']],
    ['new typed.Pool({ ho', ['host']],
    ['new (require("pool").Pool)({ ho', ['host']],
    ['new Signer({ is', ['issuer']],
    ['signer.on("si', ['sign', 'signed']],
    ['new shop.Shop().open({ ', ['from']],
    ['pool.query({ te', ['text']],
    ['pool.on("', ['acquire', 'release']],
    ['(await pool.query("")).row', ['rowCount']],
    ['pool.on("acquire", (client) => client.', ['name']],
    ['pool.on("acquire", function (client) { if (client.name.padS', ['padStart']],
    ['api.rea', ['ready', 'read']],
    ['const order: Order = { state: "p', ['paid']],
    ['parsed.map((row) => row.t', ['tags']],
    ['stray.pool.on("r', ['release']],
    ['state.pool.on("r', ['release']],
    ['console.log({ swapp', ['swapped']],
    [':props new Pool({ ho', ['host']],
  ]) {
    const { groups } = await onceLoaded(() => complete(agent, input, []));
    expect.soft(groups.flat(), input).toEqual(words);
  }

  for (const [code, hint] of [
    ['pool.query("select 1"', 'query([text: string]): Promise<{ rowCount: number }>  +3 overloads'],
    [
      'pool.query("select 1", ',
      'query(text: string, [values: unknown[]]): Promise<{ rowCount: number }>  +3 overloads',
    ],
    [
      'signer.sign("a", "key", { scheme: "h',
      "sign(text: string, key: string, [options: { scheme: 'hash' }]): string  +1 overload",
    ],
    ['signer.read("a", "ut', "read(file: string, [options: 'utf8' | { raw?: boolean }]): string  +1 overload"],
    ['signer.store("a", 1', 'store(key: string, [value: number]): void'],
    ['api.read(', 'read([id: number]): string'],
  ]) {
    const patience = { timeout: 20_000, isAsked: true, startsTypes: true };
    const { found } = await onceLoaded(() => agent.assist.openCall(code, patience));
    expect.soft(textOf(callRow(found, 100, false)), code).toBe(hint);
  }

  const { key } = await onceLoaded(() => complete(agent, 'signer.read("a", { ra', []));
  expect.soft(key.text).toBe('raw?: boolean');

  for (const [code, type] of [
    ['place', '(order: Order) => Order[]'],
    ['changing', 'Map<number, string[]>'],
    ['swapped', 'RegExp'],
    ['state', '{ count: number } & { pool: Pool }'],
    ['parsed', '{ tags: string[] }[]'],
    ['[stray.pool, stray.url] as const', 'readonly [Pool, URL]'],
    ['stray.server.listening', 'boolean'],
    ['stray.fs.existsSync("")', 'boolean'],
    ['imported', "typeof import('pool')"],
  ])
    expect.soft((await agent.assist.typeOf(code)).lines, code).toEqual([type]);
  expect((await agent.assist.typeOf("'' as BufferEncoding")).lines).toEqual([
    'BufferEncoding',
    expect.stringMatching(/^ {2}= .*'utf8'/),
  ]);
  expect(globalThis.queries).toBe(0);
});

test(':type runs nothing, takes the last value, and says what is wrong', async () => {
  const lines = [
    'let runs = 0;',
    ':type (runs++, [runs])',
    'new Set<Date>();',
    ':type',
    ':type _.sise',
    ':type 1 + )',
    'runs',
  ];
  const { stdout, stderr } = await pipe(lines);
  expect(stdout).toMatch(/^number\[\]\nSet<Date>\nany\nProperty 'sise' does not exist on type 'Set<Date>'.*\n0\n$/);
  expect(stderr).toBe('That is not an expression: Expression expected.\n');
});

test("a frame's variables have the types that their file gives them, or else those of their values", async () => {
  const main = `
    const { breakpoint } = require('objscope');
    const api = require('pool').remote();
    class Till {
      sales = [1];
      /** @param {'fast' | 'slow'} pace */
      async serve(pace, untyped) { await breakpoint(); return [this, api, pace, untyped] }
    }
    new Till().serve('fast', { when: new Date() });`;
  const home = makeProject({ ...files, 'main.cjs': main });
  const screen = new Screen(['main.cjs'], { home });
  await screen.waitFor(/serve>$/);
  const shown = await screen.enter(
    ':type [pace, api.read(1), untyped.when, this, this.sales] as const',
    /const\n.*\n.*serve>$/,
  );
  expect(shown).toContain("\nreadonly ['fast' | 'slow', string, Date, this, number[]]\n");
});

test('Tab says that types are loading, and completes once they have', async () => {
  const screen = await openPrompt({ files, env: { NO_COLOR: '1' } });
  await screen.enter('const { Pool } = require("pool");');
  screen.type(`new Pool({ ho${KEYS.tab}`);
  await screen.waitFor(/> new Pool\(\{ host\n\/\/ host\?: string {2}Where to connect\.$/);
  expect(screen.raw).toContain('loading types…');
});

describe('the thread of the language service', () => {
  const sources = { directory: import.meta.dirname, imports: [], variables: [], inputs: [], packages: {} };
  const ask = (request) => new Promise((resolve) => askWorker(request, resolve));
  const askForType = () => ask({ wants: 'type', code: '[1]', sources });

  test('ends when idle', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const terminate = vi.spyOn(Worker.prototype, 'terminate');
    onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
    await askForType();
    vi.advanceTimersByTime(SERVICE_IDLE_MS - 1);
    expect(terminate).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(terminate).toHaveBeenCalledOnce();
  });

  test('does not hold up the reading of declarations', async () => {
    const [type, outline] = [askForType(), ask({ file: 'a.ts', text: '' })];
    expect(await Promise.race([type, outline])).toEqual({ answer: [] });
    expect(await type).toEqual({ answer: { lines: ['number[]'] } });
  });
});

test('a variable that was cleared has no type', async () => {
  const { stdout } = await pipe(['const gone = (n: number) => n;', ':type gone', ':clear gone', ':type gone']);
  expect(stdout).toMatch(/^\(n: number\) => number\nRemoved gone.*\nany\n/);
});
