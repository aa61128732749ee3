import { describe, expect, test } from 'vitest';
import { executable } from '../support/home.js';
import { pipe, run } from '../support/run.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';

const CONFIG = '.config/objscope';

describe('the init file', () => {
  test.each([
    ['init.js', "import { format } from 'objscope'; globalThis.theirs = await format;"],
    ['init.js', "globalThis.theirs = require('objscope').format;"],
    ['init.ts', "import { format } from 'objscope'; (globalThis as any).theirs = format;"],
  ])('%s gets the running objscope: %s', async (name, code) => {
    const files = { [`${CONFIG}/${name}`]: code, 'node_modules/objscope/index.js': 'exports.format = 0;' };
    const line = `theirs === require(${JSON.stringify(executable)} + '/../../dist/index.cjs').format`;
    expect(await pipe([line], { files })).toEqual({ stdout: 'true\n', stderr: '', exit: 0 });
  });

  test('can add a viewer, and change it by :reload', async () => {
    const init = (unit) => `import { addViewer } from 'objscope'; addViewer(URL, (url) => '${unit} ' + url.host);`;
    const show = "[new URL('http://example.com')]";
    const lines = [show, `fs.writeFileSync('${CONFIG}/init.js', ${JSON.stringify(init('site'))});`, ':reload', show];
    const { stdout } = await pipe(lines, { files: { [`${CONFIG}/init.js`]: init('at') } });
    expect(stdout).toMatch(/at example\.com[\s\S]*Reloaded[\s\S]*site example\.com/);
  });

  test('runs for -e too, but not with --no-init, and never from the working directory', async () => {
    const files = { [`${CONFIG}/init.js`]: 'globalThis.a = 1', 'init.js': 'globalThis.a = 2' };
    const printed = async (args, env) => (await run([...args, '-p', 'globalThis.a'], { files, env })).stdout;
    expect(await printed([])).toBe('1\n');
    expect(await printed(['--no-init'])).toBe('undefined\n');
    expect(await printed([], { HOME: '.', XDG_CONFIG_HOME: '.config' })).toBe('undefined\n');
  });

  test('gives its error and a prompt when it is broken', async () => {
    const screen = await openPrompt({ files: { [`${CONFIG}/init.js`]: '\nnull.x' } });
    expect(screen.text).toMatch(/TypeError[\s\S]*init\.js:2[\s\S]*--no-init/);
    await screen.enter('6 * 7', /^42$/m);
  });
});

describe("Node's flags", () => {
  test('take effect, with their values apart or attached', async () => {
    const files = {
      '.env': 'COLOUR=teal',
      'a.json': '1',
      'package.json': '{ "imports": { "#mode": { "dev": "./a.json" } } }',
    };
    const code =
      "[process.env.COLOUR, typeof gc, require('#mode'), a, process.argv.length, ...process.execArgv].join()";
    const args = ['--env-file=.env', '-C', 'dev', '-p', code, '--expose-gc', 'a.json'];
    expect((await run(args, { files })).stdout).toBe('teal,function,1,1,1,--env-file=.env,-C,dev,--expose-gc\n');
  });

  test('may depend on each other', async () => {
    const flags = ['--cpu-prof-interval=900', '--cpu-prof'];
    expect((await run([...flags, '-p', 'process.execArgv.join()'])).stdout).toBe(`${flags}\n`);
  });

  test.each([
    [['--expose-gc', '--bogus=1'], 'unknown flag --bogus'],
    [['--conditions'], '--conditions needs a value'],
    [['--stack-size=big'], 'illegal value'],
    [['--test'], '--test does not work'],
    [['-p'], '-p needs a value'],
  ])('%j exits with 2', async (args, message) => {
    expect(await run(args)).toEqual({ stdout: '', stderr: expect.stringContaining(message), exit: 2 });
  });

  test.each([
    ['process.exit(7)', 7],
    ["process.kill(process.pid, 'SIGTERM'); await new Promise((done) => setTimeout(done, 9e4))", 'SIGTERM'],
  ])('leave the way it ends as it is: %s', async (code, exit) => {
    expect(await run(['--expose-gc', '-e', code])).toMatchObject({ exit });
  });

  test.skipIf(process.platform === 'win32')('leave Ctrl-C, Ctrl-Z and `kill` working in a shell', async () => {
    const screen = new Screen(['--norc', '-i'], { command: 'bash', env: { PS1: '$ ' } });
    await screen.enter(`"${process.execPath}" "${executable}" --expose-gc`, /^>$/m);
    await screen.enter('console.log("spin" + "ning"); for (;;);', 'spinning');
    screen.type(KEYS.ctrl('c'));
    await screen.waitFor(/Interrupted\n>$/);
    screen.type(KEYS.ctrl('z'));
    await screen.waitFor(/Stopped[\s\S]*\n\$$/);
    await screen.enter('job=$(jobs -p); echo "job $job"; fg; echo "ended $?"', /\n>$/);
    await screen.enter('typeof gc', /'function'\n>$/);
    process.kill(Number(/^job (\d+)/m.exec(screen.text)[1]), 'SIGTERM');
    await screen.waitFor('ended 143');
  });
});

test.each([[['-p', '"a\\tb"']], [['-pe', '"a\\tb";']], [['-p', '-e', '"a\\tb"']]])(
  '%j prints as node does',
  async (args) => {
    expect(await run(args)).toEqual({ stdout: 'a\tb\n', stderr: '', exit: 0 });
  },
);

test('-p with no code takes all that is piped in as one script, as node does', async () => {
  const lines = ['const a = 2', 'a', '+ 3'];
  expect(await run(['-p'], { lines })).toEqual({ stdout: '5\n', stderr: '', exit: 0 });
  expect((await run(['--expose-gc', '-p'], { lines: ['typeof gc'] })).stdout).toBe('function\n');
});

test('-p waits for what its code has started, until something throws', async () => {
  const late = 'void setTimeout(() => fs.stat(".", () => console.log("late")), 200)';
  expect(await run(['-p', late])).toEqual({ stdout: 'undefined\nlate\n', stderr: '', exit: 0 });
  for (const failure of ['absent', 'void setTimeout(() => absent, 200)']) {
    const ended = await run(['-p', `setInterval(() => {}, 1000); ${failure}`]);
    expect(ended).toMatchObject({ stderr: expect.stringContaining('absent is not defined'), exit: 1 });
  }
});

test('-e has __filename and __dirname, as in node', async () => {
  expect((await run(['-p', 'path.join(__dirname, __filename)'])).stdout).toBe('[eval]\n');
});

test('-i shows a prompt off a terminal, after -e', async () => {
  const { stdout, exit } = await run(['-i', '-e', 'const a = 20;'], { lines: ['a + 1', 'absent'] });
  expect([stdout, exit]).toEqual([expect.stringMatching(/^objscope .*\n.*\n> 21\n> /), 0]);
});

test('NODE_REPL_MODE=strict makes the prompt strict', async () => {
  const lines = ['const { a } = { a: 1 }, b = a; class C {}; b', 'typo = 1', 'await 0; other = 1', '// nothing'];
  const { stdout, stderr } = await pipe(lines, { env: { NODE_REPL_MODE: 'strict' } });
  expect([stdout, stderr.match(/\w+ is not defined/g)]).toEqual([
    '1\n',
    ['typo is not defined', 'other is not defined'],
  ]);
});
