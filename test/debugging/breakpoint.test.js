import { expect, test } from 'vitest';
import { makeProject } from '../support/home.js';
import { runNode } from '../support/run.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';

const IMPORT = "import { breakpoint } from 'objscope';";
const program = (code) => ({ home: makeProject({ 'main.mjs': `${IMPORT}\n${code}` }) });
const start = (code) => new Screen(['main.mjs'], { ...program(code), rows: 50 });

test('a server stops in its handler, shows the request, and replies after :continue', async () => {
  const screen = start(`import { createServer } from 'node:http';
const server = createServer(async function handle(request, response) {
  const reply = { text: 'as written' };
  if (request.url !== '/health') await breakpoint();
  response.end(reply.text);
}).listen(0, '127.0.0.1', () => console.log('port', server.address().port, 'ready'));`);
  const [, port] = /port (\d+) ready/.exec(await screen.waitFor('ready'));
  const get = async (path) => (await fetch(`http://127.0.0.1:${port}${path}`)).text();

  const stopped = get('/orders?id=7');
  expect(await screen.waitFor(/^handle>$/m)).toMatch(/#0 handle {2}main\.mjs:5\n[\s\S]*▸ 5 .*await breakpoint/);
  await screen.enter('request.url', /^'\/orders\?id=7'\nhandle>$/m);
  await screen.enter('request', /request: IncomingMessage[\s\S]*handle>$/);
  expect(await get('/health')).toBe('as written');
  await screen.enter('reply.text = "changed"', /'changed'\nhandle>$/);
  screen.type(':continue\r');
  expect(await stopped).toBe('changed');
});

test('variables can be completed and listed in each frame, and the program then ends as it would', async () => {
  const screen = start(`class Oven {
  heat = 180;
  async bake(minutes) { await breakpoint(); return this.heat + minutes; }
}
function order(customer) { return new Oven().bake(20); }
const globals = Object.getOwnPropertyNames(globalThis).join();
console.log('baked', await order('Ada'), process.stdin.isRaw, globals === Object.getOwnPropertyNames(globalThis).join());`);
  await screen.waitFor(/^bake>$/m);
  screen.type('minu');
  await screen.waitFor('bake> minu');
  screen.type(KEYS.tab);
  await screen.waitFor('bake> minutes');
  await screen.enter(' + this.heat', /^200\nbake>$/m);
  await screen.enter(':whos', /Name[\s\S]*minutes[\s\S]*this .*Oven[\s\S]*bake>$/);
  expect(screen.text).not.toContain('child_process');
  await screen.enter('.clear', /\.clear\nbake>$/);
  await screen.enter(':up', /customer: 'Ada'\norder>$/);
  screen.type(KEYS.ctrl('d'));
  expect((await screen.exited).exitCode).toBe(0);
  expect(screen.text).toContain('baked 200 false true');
});

test('breakpoints wait their turn, and :continue --all skips the rest', async () => {
  const screen = start(`export async function job(id) { await breakpoint(); return id; }
console.log('done', (await Promise.all([1, 2, 3].map(job))).join(), await job(4));`);
  await screen.waitFor(/2 more are waiting[\s\S]*id: 1\n[\s\S]*job>$/);
  await screen.enter('await job(9)', /skipped: it was reached from the prompt[\s\S]*\n9\njob>$/);
  await screen.enter(':continue', /1 more is waiting[\s\S]*id: 2\n[\s\S]*job>$/);
  screen.type(':continue --all\r');
  await screen.exited;
  expect(screen.text).toContain('done 1,2,3 4');
  expect(screen.everything).not.toMatch(/id: [34]/);
});

test("a breakpoint in code run from objscope's prompt hands the prompt back", async () => {
  const screen = await openPrompt(program('export async function half(n) { await breakpoint(); return n / 2; }'));
  await screen.enter('import { half } from "./main.mjs";');
  await screen.enter('await half(50)', /^half>$/m);
  await screen.enter('n + 1', /^51\nhalf>$/m);
  await screen.enter(':continue --all', /^25\n>$/m);
  await screen.enter('await half(8)', /n: 8\n[\s\S]*half>$/);
});

test('with no terminal it says where it is and goes on', async () => {
  const code = 'async function pay(card) { const pin = "1234"; await breakpoint(); console.log("paid"); }\npay();';
  expect(await runNode(['main.mjs'], program(code))).toEqual({
    stdout: 'paid\n',
    stderr: "breakpoint() in pay at main.mjs:2 skipped: there is no terminal. Locals: card = undefined, pin = '1234'\n",
    exit: 0,
  });
});
