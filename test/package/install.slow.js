// Really installs the package in every documented way. `npm run test:install` runs this file, and `npm test` does not.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { npm } from '../../scripts/npm.mjs';
import { makeHome, root } from '../support/home.js';
import { runNode } from '../support/run.js';
import { KEYS, Screen } from '../support/screen.js';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'objscope install ')));
const repository = join(scratch, 'repository');
const clone = join(scratch, 'clone');
const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8' });

/** Runs npm as a person would: without the variables of the npm script that started these tests. */
function runNpm(cwd, args, input = '') {
  const isOurs = (name) => /^npm_(package|lifecycle|command|config_(local_|global_)?prefix)/i.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name)));
  const result = npm(args, { cwd, input, env: { ...env, XDG_STATE_HOME: scratch }, encoding: 'utf8' });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result;
}

beforeAll(() => {
  const files = git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(repository, file));
  }
  git(repository, 'init', '--quiet');
  git(repository, 'add', '.');
  git(repository, '-c', 'user.name=test', '-c', 'user.email=test@example.test', 'commit', '--quiet', '-m', 'Snapshot');
  git(scratch, 'clone', '--quiet', repository, clone);
});
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

describe('npm start', () => {
  function stepsOfStart(folder) {
    const { stdout, stderr } = runNpm(folder, ['start'], '6 * 7\n');
    expect(stdout).toMatch(/^42$/m);
    return stderr.match(/Installing|Building/g) ?? [];
  }

  test('installs and builds on a fresh clone, and leaves it clean', () => {
    expect(stepsOfStart(clone)).toEqual(['Installing', 'Building']);
    expect(git(clone, 'status', '--porcelain')).toBe('');
  });

  test('does neither a second time', () => {
    expect(stepsOfStart(clone)).toEqual([]);
  });

  test.skipIf(process.platform === 'win32')('survives the Ctrl-C that stops a loop', async () => {
    const screen = new Screen(['start'], { command: 'npm', cwd: clone, env: { npm_config_update_notifier: 'false' } });
    await screen.waitFor(/^>$/m);
    await screen.enter('let kept = 41; console.log("loop" + "ing"); while (true);', 'looping');
    screen.type(KEYS.ctrl('c'));
    await screen.waitFor(/Interrupted\n>$/);
    await screen.enter('kept + 1', /^42$/m);
  });

  test('builds after a source has changed or an output has gone', () => {
    appendFileSync(join(clone, 'src', 'protocol', 'report.ts'), '\n');
    expect(stepsOfStart(clone)).toEqual(['Building']);
    rmSync(join(clone, 'dist', 'ink.bundle.js'));
    expect(stepsOfStart(clone)).toEqual(['Building']);
  });

  test('never installs into a linked node_modules, even an incomplete one', () => {
    const second = join(scratch, 'second');
    git(scratch, 'clone', '--quiet', repository, second);
    symlinkSync(join(clone, 'node_modules'), join(second, 'node_modules'), 'junction');
    rmSync(join(clone, 'node_modules', 'lodash'), { recursive: true });
    expect(stepsOfStart(second)).toEqual(['Building']);
  });

  test('installs after a dependency has gone', () => {
    expect(stepsOfStart(clone)).toEqual(['Installing']);
  });
});

const FILES = {
  'package.json': '{}',
  'colour.ts': 'export enum Colour { Red = 7 }',
  'stop.ts': '((cups: number) => { debugger; })(6 * 7);',
  'stock.csv': 'item,count\ntea,31\n',
  'use.mjs': "import { format } from 'objscope'; console.log(format({ tea: 1 }));",
  'use.cjs': "console.log(require('objscope').format({ tea: 1 }));",
};

async function expectToWork(executable, home) {
  const lines = ["require('./colour.ts').Colour.Red", ':load stock.csv', 'stock[0].count', ":doc ''.padStart"];
  const { stdout, stderr } = await runNode([executable], { home, lines });
  expect(stderr).toBe('');
  expect(stdout).toMatch(/^7$.*^31$.*maxLength: number/ms);

  expect((await runNode([executable, '--debug', 'stop.ts'], { home })).stderr).toMatch(/cups: 42/);

  const screen = new Screen([executable], { home });
  await screen.waitFor(/^>$/m);
  await screen.enter('new (class Order { tea = 1 })()', /│ +tea: 1/);
}

function pack() {
  // The file's name comes last, after whatever npm says about the scripts that it runs.
  const lines = runNpm(clone, ['pack', '--pack-destination', scratch]).stdout.trim().split('\n');
  return join(scratch, lines.at(-1));
}

describe.each([
  ['a tarball', pack],
  ['a git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (_name, source) => {
  test('in a project, it runs and can be imported and required', async () => {
    const home = makeHome(FILES);
    runNpm(home, ['install', source()]);
    const installed = join(home, 'node_modules', 'objscope');
    await expectToWork(join(installed, 'bin', 'objscope.js'), home);
    expect(runNpm(home, ['exec', '--no', '--', 'objscope', '-e', '6 * 7']).stdout).toContain('42');
    for (const program of ['use.mjs', 'use.cjs'])
      expect((await runNode([program], { home })).stdout).toContain('tea: 1');
    expect(readdirSync(installed)).toEqual(expect.arrayContaining(['LICENSE', 'docs']));
    expect(readdirSync(installed)).not.toContain('src');
  });

  test('with -g, it runs', async () => {
    const home = makeHome(FILES);
    const prefix = join(home, 'prefix');
    runNpm(home, ['install', '--global', '--prefix', prefix, source()]);
    const isWindows = process.platform === 'win32';
    await expectToWork(join(prefix, isWindows ? 'node_modules/objscope/bin/objscope.js' : 'bin/objscope'), home);
  });
});
