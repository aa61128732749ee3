import { expect, test } from 'vitest';
import { makeProject } from '../support/home.js';
import { runNode } from '../support/run.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';

const PRELUDE = `
  import { extendRepl, startRepl } from 'objscope';
  import { once } from 'node:events';
  import net from 'node:net';
  import repl from 'node:repl';
  import { PassThrough } from 'node:stream';
  import { text } from 'node:stream/consumers';
  async function converse(start, lines) {
    const [input, output] = [new PassThrough(), new PassThrough()];
    const server = start({ input, output, prompt: '' });
    input.end(lines.join('\\n'));
    await once(server, 'exit');
    return text(output.end());
  }
  const extended = (options) => (streams) => {
    const server = repl.start({ ...streams, ...options });
    server.defineCommand('mine', () => streams.output.write('my command\\n'));
    extendRepl(server);
    return server;
  };`;

async function resultOf(code) {
  const { stdout, stderr } = await runNode(['main.mjs'], { home: makeProject({ 'main.mjs': PRELUDE + code }) });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('two consoles at once keep their variables, output and late errors apart', async () => {
  const outputs = await resultOf(`
    const lines = [
      'const own = await new Promise((done) => setTimeout(done, 5, name));',
      'console.log(own);',
      'await new Promise((done) => setTimeout(() => { setTimeout(done, 5); throw "late " + own }));',
      'Promise.reject(new Error("refused " + own));',
      '.clear',
      'typeof own + name',
    ];
    const consoles = ['north', 'south'].map((name) => converse((streams) => startRepl({ ...streams, context: { name } }), lines));
    console.log(JSON.stringify(await Promise.all(consoles)));`);
  expect(outputs).toEqual(
    ['north', 'south'].map((name) =>
      expect.stringMatching(
        `^${name}\n.*'late ${name}'\nError: refused ${name}\n( +at .*\n)*Clearing.*\n'undefined${name}'\n$`,
      ),
    ),
  );
});

test("a console's values are of the program's own classes, and its variables are its own", async () => {
  const { output, outside } = await resultOf(`
    class Order { id = 7 }
    const context = { Order, kept: [new Order()], ours: (...values) => [Date, Array, Object, RegExp, Function, TypeError].every((type, index) => values[index] instanceof type) };
    let server;
    const start = (streams) => {
      server = startRepl({ ...streams, context });
      server.context.added = 5;
      return server;
    };
    const output = await converse(start, [
      'ours(new Date(), [], {}, /x/, () => {}, await (async () => null.x)().catch((error) => error))',
      'var a = 1; b = 2; let c = 3; const d = 4; function e() { f = added } class G {} e(); [h] = [6];',
      'a + b + c + d + f + h',
      'd = 0',
      'absent',
      'let c = typeof absent + typeof crypto.randomUUID() + typeof performance.now() + typeof fs.stat',
      ':instances Order',
      ':whos',
    ]);
    const { a, b, f } = server.context;
    console.log(JSON.stringify({ output, outside: [a, b, f, [...'abcdefGh'].filter((name) => name in globalThis)] }));`);
  expect(output).toMatch(
    /^true\n21\nTypeError: Assignment to constant.*ReferenceError: absent.*'undefinedstringnumberfunction'/s,
  );
  expect(output).toMatch(/\bid\b.*\b7\b.*\nb .*\nc /s);
  expect(outside).toEqual([1, 2, 5, []]);
});

test("a console's variables are completed, previewed and seen from a frame", async () => {
  const files = { 'main.mjs': `${PRELUDE} startRepl({ context: { shelf: { books: 3 } } });` };
  const screen = new Screen(['main.mjs'], { home: makeProject(files) });
  await screen.waitFor(/^>$/m);
  await screen.enter('const crate = { bottles: 14 };');
  for (const [typed, shown] of [
    [`shelf.bo${KEYS.tab}`, '> shelf.books'],
    [` * crate.bo${KEYS.tab}`, /bottles\n42$/],
  ]) {
    screen.type(typed);
    await screen.waitFor(shown);
  }
  await screen.enter('', /^42\n>$/m);
  await screen.enter(':debug (function count(extra) { throw new Error("no") })(6)', /^count>$/m);
  await screen.enter('crate.bottles + extra', /^20\ncount>$/m);
});

test('a client that hangs up early leaves the program running', async () => {
  const survived = await resultOf(`
    const listener = net.createServer().listen(0, '127.0.0.1');
    await once(listener, 'listening');
    net.connect(listener.address().port, '127.0.0.1').end('await ended; 1\\n2\\n').resume();
    const [socket] = await once(listener, 'connection');
    await once(startRepl({ input: socket, output: socket, context: { ended: once(socket, 'finish') } }), 'exit');
    listener.close(() => console.log(true));`);
  expect(survived).toBe(true);
});

test.each([false, true])('extendRepl with useGlobal: %s', async (useGlobal) => {
  const output = await resultOf(`
    const lines = ['let box = await { side: 2,', 'area() {} };', 'box', ':methods _', 'absent', '_error.name', '.mine', 'box.side'];
    console.log(JSON.stringify(await converse(extended({ useGlobal: ${useGlobal} }), lines)));`);
  expect(output).toMatch(/Attributes\n +side: 2\n[\s\S]*area\(\)[\s\S]*area\(\)[\s\S]*\nReferenceError: absent/);
  expect(output).toMatch(/\n'ReferenceError'\nmy command\n2\n$/);
});

test(":instances on an extended server finds the program's objects", async () => {
  const output = await resultOf(`
    class Order {}
    const start = (streams) => {
      const server = extended()(streams);
      Object.assign(server.context, { Order, kept: [new Order(), new Order()] });
      return server;
    };
    console.log(JSON.stringify(await converse(start, [':instances Order'])));`);
  expect(output).toContain('2 live instances of Order');
});

test("extendRepl runs code, and commands' arguments, through a server's own eval", async () => {
  const output = await resultOf(`
    function words(code, _context, _file, done) {
      if (code.endsWith('and\\n')) done(new repl.Recoverable(new SyntaxError('more')));
      else setTimeout(done, 1, null, { count: code.trim().split(/\\s+/).length });
    }
    console.log(JSON.stringify(await converse(extended({ eval: words }), ['salt and', 'pepper', ':props two words'])));`);
  expect(output).toMatch(/count: 3[\s\S]*count: 2/);
});

test('an extended server on a terminal completes commands, and code as before', async () => {
  const files = {
    'main.mjs': `${PRELUDE} const server = repl.start(); server.context.shelf = { books: 3 }; extendRepl(server);`,
  };
  const screen = new Screen(['main.mjs'], { home: makeProject(files) });
  await screen.waitFor(/^>$/m);
  screen.type(`:pro${KEYS.tab}`);
  await screen.waitFor('> :props');
  await screen.enter(' shelf', /books: 3[\s\S]*\n>$/);
  screen.type(`shelf.bo${KEYS.tab}`);
  await screen.waitFor('> shelf.books');
  await screen.enter(' + 1', /^4\n>$/m);
  screen.type(KEYS.ctrl('d'));
  expect((await screen.exited).exitCode).toBe(0);
  expect(screen.terminal.modes.bracketedPasteMode).toBe(false);
});

test('Ctrl-C still stops a loop and an await on an extended server that had that', async () => {
  const files = { 'main.mjs': `${PRELUDE} extendRepl(repl.start({ breakEvalOnSigint: true }));` };
  const screen = new Screen(['main.mjs'], { home: makeProject(files) });
  await screen.waitFor(/^>$/m);
  for (const code of [
    'console.log(6 * 7); while (true);',
    'await new Promise(() => setTimeout(console.log, 1, 6 * 7))',
  ]) {
    await screen.enter(code, /\n42$/);
    screen.type(KEYS.ctrl('c'));
    await screen.waitFor(/Interrupted\n>$/);
  }
  await screen.enter('1 + 1', /^2\n>$/m);
});

test('a breakpoint under the prompt borrows it, and gives it back as it was', async () => {
  const home = makeProject({
    'job.cjs': `module.exports = async function job(size) { await require('objscope').breakpoint(); return size }`,
  });
  const screen = await openPrompt({ home });
  await screen.enter('const job = require("./job.cjs"); process.on("SIGUSR2", () => job(5)); 100', /^100\n>$/m);
  screen.type('[_ + 1');
  await screen.waitFor('> [_ + 1');
  screen.child.kill('SIGUSR2');
  await screen.waitFor(/^job>$/m);
  await screen.enter('size * 2', /^10\njob>$/m);
  screen.type(KEYS.ctrl('d'));
  await screen.waitFor(/^> \[_ \+ 1$/m);
  await screen.enter('][0]', /^101\n>$/m);
  await screen.enter('await job(7)\rsize + 1\r:continue\r_ + 2', /^8\njob> :continue\n7\n> _ \+ 2\n9\n>$/m);
});

// Entering a context that has just been collected crashes V8, and any context but the console's own may have been.
test.each(['startRepl', 'extended()'])('a console from %s enters no other context of the program', async (start) => {
  const { output, lookups } = await resultOf(`
    import vm from 'node:vm';
    let lookups = 0;
    const bystanders = [];
    const addBystander = () => bystanders.push(vm.createContext({ get $objscope() { lookups++ } }));
    function startBetweenContexts(streams) {
      addBystander();
      const server = ${start}(streams);
      addBystander();
      return server;
    }
    const output = await converse(startBetweenContexts, ['let shelf = { books: 3 };', ':whos', 'shelf.books + 1']);
    console.log(JSON.stringify({ output, lookups }));`);
  expect(output).toMatch(/shelf[\s\S]*\n4\n$/);
  expect(lookups).toBe(0);
});
