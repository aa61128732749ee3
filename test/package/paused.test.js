import { join } from 'node:path';
import { expect, test } from 'vitest';
import { agentOf } from '../../src/agent/serve.js';
import { root } from '../support/home.js';
import { runNode } from '../support/run.js';

// Each call has its arguments, and a pattern that its result must match as JSON. `subject(code)` stands for that value.
const subject = (code) => ({ subjectOf: code });
const cart = subject('cart');
const arrangement = { all: false, filter: '', forcesTable: false, width: 80 };
const item = (index, handle = 0) => ({ handle, index });
const range = { start: 0, end: 2 };
const patience = { timeout: 20_000 };

const CALLS = [
  ['evaluation.configure', [{ showsPrivate: true }]],
  ['evaluation.isIncomplete', ['f('], /true/],
  ['evaluation.preload', [['node:os'], []]],
  ['evaluation.run', ['const twice: number = 2 * cart.total'], /"name":"twice"/],
  ['evaluation.subject', ['twice'], /"handle"/],
  ['evaluation.time', ['cart.total', false], /"runs":[1-9]/],
  ['evaluation.names', [], /"twice"/],
  ['evaluation.logText', [subject('[twice]'), false], /\[ 42 \]/],
  ['evaluation.run', ['setRate(1)'], /handle/],
  ['evaluation.preload', [['./rate.cjs'], []]],
  ['evaluation.run', ['setRate(22)'], /handle/],
  ['evaluation.reload', [], /"edited":\[".*rate\.cjs"\]/],
  ['values.prepare', []],
  ['values.brief', [cart, { display: 'auto' }], /#vat/],
  ['values.report', [cart, { all: false }], /"name":"total".*?"preview":"21"/],
  ['values.members', [cart, { section: 'methods', all: false, own: false, sort: true }], /add\(item\)/],
  ['values.table', [subject('cart.lines')], /'tea'/],
  ['values.chain', [cart], /Cart.*Object/],
  ['values.variables', [], /workspace/],
  ['pages.start', [subject('cart.lines'), arrangement], /Array\(2\)/],
  ['pages.items', [0, range], /tea/],
  ['pages.cells', [0, range, range], /mug/],
  ['pages.detail', [item(1)], /cart\.lines\[1\]/],
  ['pages.locate', [item(0), -1], /^1$/],
  ['pages.unfold', [item(0), { depth: 1, isWhole: true }], /"total":6/],
  ['pages.find', [item(0), { text: 'mug', direction: 1, prefersCell: false }], /"index":4/],
  ['pages.unfold', [item(0), { depth: 0, isWhole: true }], /"total":2/],
  ['pages.arrange', [item(0), { ...arrangement, where: 'price > 10', sort: { column: 1 } }], /"total":1/],
  ['pages.summarise', [0, 1], /"median":12/],
  ['pages.storeRows', [0, 'dear', false], /true/],
  ['pages.arrange', [item(0), { ...arrangement, filter: 'mug' }], /"total":1/],
  ['pages.scan', [0], /Entries/],
  ['pages.open', [item(0), arrangement], /"handle":1/],
  ['pages.edit', [item(0, 1), '"jug"']],
  ['pages.refresh', [item(0, 1)], /"changed":1/],
  ['pages.suggestName', [item(0, 1)], /sku/],
  ['pages.store', [item(0, 1), 'sku', false], /true/],
  ['pages.close', [1]],
  ['pages.start', [subject('({ get next() { return ++globalThis.ticket } })'), arrangement], /"handle":2/],
  ['pages.run', [item(0, 2)]],
  ['pages.isLoadingTypes', [], /false/],
  ['pages.awaitTypes', []],
  ['pages.typePage', ['fs.MakeDirectoryOptions'], /recursive\?: boolean/],
  ['pages.end', []],
  ['assist.complete', ['cart.to', patience], /total/],
  ['assist.paths', [''], /sales\.csv/],
  ['assist.openCall', ['cart.add(', patience], /add\(item\)/],
  ['assist.preview', ['sku + ticket', 40, patience], /jug1/],
  ['assist.awaitTypes', []],
  ['assist.typeOf', ['cart'], /"lines"/],
  ['code.doc', ['cart.add'], /Adds a line/],
  ['code.lookFor', [['line'], 'cart'], /add/],
  ['code.source', ['cart.add'], /this\.lines\.push/],
  ['code.stub', ['cart'], /class MyCart/],
  ['code.modules', [], /node:fs/],
  ['files.codeIn', [{ text: 'main.cjs', options: {} }], /module/],
  ['files.load', [{ text: 'sales.csv', options: {} }], /"variables":\["sales"\]/],
  ['files.load', [{ text: 'rate.cjs as rates', options: {} }], /"variables":\["rates"\]/],
  ['files.formatToSave', [{ path: 'out.csv' }], /csv/],
  ['files.save', [{ path: 'day.objscope', patterns: 'sales' }], /"summary":"1 variable"/],
  ['files.clear', ['sales'], /"removed":\["sales"\]/],
  ['files.load', [{ text: 'day.objscope', options: {} }], /"variables":\["sales"\]/],
  ['analysis.variables', ['sal*'], /"sales"/],
  ['analysis.previewVariables', [['twice'], 20], /42/],
  ['analysis.find', [{ text: '199999', isQuoted: false }, 'many', { mostResults: 5 }], /many\[199999\]\.n/],
  ['analysis.diff', ['many, many.with(199999, 0)', { mostResults: 5 }], /\[199999\]/],
  ['analysis.instances', [subject('cart.constructor'), { most: 5, width: 40 }], /"count":1/],
  ['columns.summary', [subject('many')], /"median":99999\.5/],
  ['columns.chart', ['[1, 3], [2, 8]', { kind: 'line', mostBars: 9 }], /\[\[1,2\],\[3,8\]\]/],
  ['frames.debug', ['cart.total'], /"name":"cart\.total"/],
  ['frames.trace', [subject('try { cart.add(null) } catch (error) { error }')], /Cart\.add/],
  ['frames.stack', [], /"name":"bill"/],
  ['frames.frame', [0, { margin: 1 }], /"name":"tip","preview":"3"/],
  ['frames.enter', [0]],
  ['evaluation.label', [], /bill/],
  ['frames.leave', [false], /true/],
  ['evaluation.release', []],
];

// A worker is the debugger. It pauses the main thread, and calls the agent through the paused frame.
const DEBUGGER = `
  const { parentPort } = require('node:worker_threads');
  const session = new (require('node:inspector/promises').Session)();
  session.connectToMainThread();
  session.once('Debugger.paused', async ({ params: { callFrames: [{ callFrameId }] } }) => {
    async function send(request) {
      const expression = 'send(' + JSON.stringify(JSON.stringify(request)) + ')';
      return JSON.parse((await session.post('Debugger.evaluateOnCallFrame', { callFrameId, expression })).result.value);
    }
    async function call(name, given) {
      const args = [];
      for (const arg of given) args.push(arg?.subjectOf ? (await call('evaluation.subject', [arg.subjectOf])).result : arg);
      const [topic, operation] = name.split('.');
      let reply = await send({ kind: 'call', topic, operation, args: { ...args } });
      while (reply.progress || reply.forTypes) {
        for (const { id } of reply.questions) await send({ kind: 'answer', id, answer: { answer: { lines: [] } } });
        reply = await send({ kind: 'resume', job: reply.job });
      }
      return reply;
    }
    const replies = [];
    for (const [name, args] of require('./calls.json')) replies.push(await call(name, args));
    parentPort.postMessage(replies);
    await session.post('Debugger.resume');
    session.disconnect();
  });
  session.post('Debugger.enable').then(() => parentPort.postMessage('ready'));
  parentPort.once('message', () => {});`;

const PROGRAM = `
  class Cart {
    #vat = 0.25;
    lines = [{ sku: 'tea', price: 9 }, { sku: 'mug', price: 12 }];
    get total() { return this.lines.reduce((sum, { price }) => sum + price, 0) }
    /** Adds a line. */
    add(item) { this.lines.push({ sku: item.sku }) }
  }
  Object.assign(globalThis, { cart: new Cart(), ticket: 0, many: Array.from({ length: 200_000 }, (_, n) => ({ n })) });
  const { serve, Workspace, createScope, breakpointStop } = require(process.env.REALM).loadAgent();
  require(process.env.REALM).loadAgent().enableTypeScriptRequire();
  globalThis.setRate = (rate) => require('node:fs').writeFileSync('rate.cjs', 'exports.rate = ' + rate);
  const workspace = new Workspace(createScope());
  globalThis.send = serve(workspace);
  (function bill(tip) { breakpointStop().open(workspace, async () => tip) })(3);
  const worker = new (require('node:worker_threads').Worker)('./debugger.cjs');
  worker.once('message', () => {
    let hasLoopTurned = false;
    queueMicrotask(() => { hasLoopTurned = true });
    debugger;
    const stoodStill = !hasLoopTurned;
    worker.once('message', (replies) => process.stdout.write(JSON.stringify({ stoodStill, replies }), () => process.exit()));
  });`;

test('every operation has a call below', () => {
  const namesIn = (topic) =>
    Object.getOwnPropertyNames(topic.constructor === Object ? topic : topic.constructor.prototype);
  const operations = Object.entries(agentOf({})).flatMap(([name, topic]) =>
    namesIn(topic).map((operation) => `${name}.${operation}`),
  );
  expect(new Set(CALLS.map(([name]) => name))).toEqual(
    new Set(operations.filter((name) => !name.endsWith('.constructor'))),
  );
});

test('each operation answers while the debugger has the thread paused', async () => {
  const files = {
    'main.cjs': PROGRAM,
    'debugger.cjs': DEBUGGER,
    'calls.json': JSON.stringify(CALLS),
    'sales.csv': 'n\n4\n',
  };
  const { stdout, stderr } = await runNode(['main.cjs'], { files, env: { REALM: join(root, 'dist', 'realm.cjs') } });
  expect(stdout, stderr).not.toBe('');
  const { stoodStill, replies } = JSON.parse(stdout);
  expect(stoodStill).toBe(true);
  for (const [index, [name, , pattern = /^undefined$/]] of CALLS.entries()) {
    const reply = replies[index];
    expect.soft(reply.state, `${name}: ${JSON.stringify(reply)}`).toBe('done');
    expect.soft(String(JSON.stringify(reply.result)), name).toMatch(pattern);
  }
});
