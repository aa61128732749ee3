import { expect, onTestFinished, test, vi } from 'vitest';
import { pipe } from '../support/run.js';
import { openPrompt } from '../support/screen.js';
import { exploring } from './driver.js';

test('changes are marked with no key pressed, and stay marked through the next refresh', async () => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const value = { same: 1, count: 1, gone: 1 };
  const ui = await exploring(value);
  expect(await ui.type('W')).toContain('watching this value');
  value.count++;
  await expect.poll(() => ui.text, { timeout: 30_000 }).toMatch(/\* *count: 2/);
  value.count++;
  await ui.type();
  delete value.gone;
  expect(await ui.type()).toMatch(/▸ +same: 1.*\n│ +\* *count: 3[\s\S]*Removed gone/);
  now.mockReturnValue(5000);
  expect(await ui.type()).not.toContain('*');
  expect(await ui.type('W')).not.toContain('watching');
  value.count++;
  expect(await ui.type()).toContain('count: 3');
});

test(':watch follows its expression to new values, in an opened member too', async () => {
  const screen = await openPrompt();
  await screen.enter(
    'let state = { jobs: { done: 0 } }; setInterval(() => (state = { jobs: { done: state.jobs.done + 1 } }), 20);',
  );
  await screen.enter(':watch state', /\*jobs: \{ done: \d+ \}[\s\S]*watching ─/);
  screen.type('l');
  await screen.waitFor(/state › jobs[\s\S]*▸\*done: \d+/);
  await screen.enter('q:watch state.jobs.done * 2', /▸\*state.jobs.done \* 2: \d+/);
});

test('an expression with side effects runs once', async () => {
  const screen = await openPrompt();
  await screen.enter('let runs = 0; const box = { n: 0 }; setInterval(() => box.n++, 20);');
  await screen.enter(':watch (runs++, box)', /\*n: \d+[\s\S]*watching this value/);
  await screen.enter('q"ran " + runs', "'ran 1'");
});

test('off a terminal it prints the panel', async () => {
  expect(await pipe([':watch ({ n: 1 })'])).toMatchObject({ stdout: expect.stringContaining('n: 1'), exit: 0 });
});
