import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { History } from '../../src/ui/settings/history.ts';
import { makeHome } from '../support/home.js';
import { pipe } from '../support/run.js';

const SETTINGS = '.config/objscope/settings.json';

describe(':set', () => {
  test('stores a setting for later runs, and keeps what a later release added', async () => {
    const home = makeHome({ [SETTINGS]: '{ "version": 1, "theme": "dusk" }' });
    expect((await pipe([':set semicolon off', '1;'], { home })).stdout).toMatch(/^semicolon +off.*\n1\n$/);
    expect((await pipe(['2;'], { home })).stdout).toBe('2\n');
    expect(JSON.parse(readFileSync(join(home, SETTINGS), 'utf8'))).toEqual({
      version: 1,
      theme: 'dusk',
      semicolon: 'off',
    });
  });

  test('a file of the first release keeps what it says', async () => {
    const stored = readFileSync(new URL('fixtures/settings-version-1.json', import.meta.url), 'utf8');
    const home = makeHome({ [SETTINGS]: stored });
    const { stdout, stderr } = await pipe([':set digits 3', '({ n: 1 / 3 });'], { home });
    expect([stdout, stderr]).toEqual([expect.stringContaining('Attributes\n  n: 0.333\n'), '']);
    expect(JSON.parse(readFileSync(join(home, SETTINGS), 'utf8'))).toEqual({ ...JSON.parse(stored), digits: 3 });
  });

  test('refuses unknown names and choices', async () => {
    const { stderr, exit } = await pipe([':set dispaly line', ':set display wide']);
    expect([stderr, exit]).toEqual([expect.stringMatching(/Did you mean display\?\n.*panel or line, not wide/), 1]);
  });

  test.each(['{ "semicolon": ', '{ "version": 2 }'])('never overwrites %s', async (content) => {
    const home = makeHome({ [SETTINGS]: content });
    const { stdout, stderr, exit } = await pipe([':set semicolon off', '1;'], { home });
    expect([stdout.endsWith('\n1\n'), exit]).toEqual([true, 0]);
    expect(stderr).toMatch(/default settings[\s\S]*only until you leave/);
    expect(readFileSync(join(home, SETTINGS), 'utf8')).toBe(content);
  });
});

describe('history', () => {
  function stateFolder(files) {
    const home = makeHome(files);
    vi.stubEnv('XDG_STATE_HOME', home);
    onTestFinished(() => vi.unstubAllEnvs());
    return join(home, 'objscope');
  }
  const entry = (input) => `${JSON.stringify({ version: 1, input })}\n`;

  test('a file of the first release opens whole, and is only added to', () => {
    const stored = readFileSync(new URL('fixtures/history-version-1.jsonl', import.meta.url), 'utf8');
    const file = join(stateFolder({ 'objscope/history.jsonl': stored }), 'history.jsonl');
    const history = new History(expect.unreachable);
    expect(history.entries).toEqual([
      `'Köln "東京"\\n'.length`,
      ':methods twice',
      'function twice(n) {\n  return 2 * n\n}',
    ]);
    history.add('1');
    expect(readFileSync(file, 'utf8')).toBe(stored + entry('1'));
  });

  test('two prompts keep all their entries, for their owner only', () => {
    const folder = stateFolder();
    const [one, two] = [new History(expect.unreachable), new History(expect.unreachable)];
    one.add('a');
    two.add('f(\n  "é")');
    one.add('c');
    one.add('c');
    expect(new History(expect.unreachable).entries).toEqual(['c', 'f(\n  "é")', 'a']);
    expect(statSync(join(folder, 'history.jsonl')).mode & 0o077).toBe(0);
  });

  test('a damaged file is read as far as it goes and left alone, and new entries are kept beside it', () => {
    const damaged = `${entry('old')}{"version":1,"inp`;
    const file = join(stateFolder({ 'objscope/history.jsonl': damaged }), 'history.jsonl');
    const warn = vi.fn();
    new History(warn).add('new');
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('is damaged'));
    expect(readFileSync(file, 'utf8')).toBe(damaged);
    writeFileSync(file, entry('mended'));
    new History(expect.unreachable).add('newest');
    expect(new History(expect.unreachable).entries).toEqual(['newest', 'new', 'mended']);
  });

  test('a huge entry does not hide those before it', () => {
    stateFolder({ 'objscope/history.jsonl': entry('first') + entry('x'.repeat(700_000)) + entry('last') });
    expect(new History(expect.unreachable).entries.map(({ length }) => length)).toEqual([4, 700_000, 5]);
  });
});
