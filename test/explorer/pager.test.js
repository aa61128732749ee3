import { PassThrough } from 'node:stream';
import xterm from '@xterm/headless';
import { expect, test, vi } from 'vitest';
import { span } from '../../src/text/row.js';
import { page } from '../../src/ui/explorer/pager.js';
import { Terminal } from '../../src/ui/terminal/terminal.js';

const verses = (count) => Array.from({ length: count }, (_, index) => [span(`verse ${index + 1}.`)]);

function remoteTerminal(isTerminal) {
  vi.stubEnv('TERM', 'xterm');
  const input = new PassThrough();
  const output = Object.assign(new PassThrough(), { columns: 60, rows: 6 });
  const window = new xterm.Terminal({ cols: 60, rows: 6, convertEol: true, allowProposedApi: true });
  output.on('data', (data) => window.write(data));
  const topLine = () => window.buffer.active.getLine(0).translateToString(true);
  const expectTop = (text) => expect.poll(topLine, { timeout: 30_000 }).toBe(text);
  return { input, window, expectTop, terminal: new Terminal({ input, output, isTerminal }) };
}

test.each([
  ['fit the window', true, 5],
  ['go to a pipe', false, 50],
])('rows that %s are just written', async (_, isTerminal, count) => {
  const { terminal, window, expectTop } = remoteTerminal(isTerminal);
  await page(terminal, verses(count));
  await expectTop('verse 1.');
  expect(window.buffer.active.type).toBe('normal');
});

test('longer ones are scrolled and searched, and leave nothing behind', async () => {
  const { terminal, input, expectTop } = remoteTerminal(true);
  const paging = page(terminal, verses(50));
  for (const [keys, top] of [
    ['j ', 'verse 7.'],
    ['Gk', 'verse 45.'],
    ['g/SE 3\rn', 'verse 30.'],
    ['qrest', ''],
  ]) {
    input.write(keys);
    await expectTop(top);
  }
  await paging;
  expect(String(input.read())).toBe('rest');
});

test('the end of the input ends it', async () => {
  const { terminal, input, expectTop } = remoteTerminal(true);
  const paging = page(terminal, verses(50));
  await expectTop('verse 1.');
  input.end();
  await paging;
  await expectTop('');
});
