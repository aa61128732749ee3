import { join } from 'node:path';
import { expect, test } from 'vitest';
import { batchLine, editorCommand } from '../../src/ui/terminal/editor.js';
import { makeHome } from '../support/home.js';

const file = '/notes/a b; $(c).js';
const location = { file, line: 12, column: 3 };

test.each([
  ['vim', ['vim', '+12', file]],
  ['emacsclient -t -a ""', ['emacsclient', '-t', '-a', '', '+12', file]],
  ['code --wait', ['code', '--wait', '--goto', `${file}:12:3`]],
  ['"/My Apps/subl" -w', ['/My Apps/subl', '-w', `${file}:12:3`]],
  ['/My\\ Apps/hx', ['/My Apps/hx', `${file}:12:3`]],
  ['C:\\bin\\Notepad++.exe', ['C:\\bin\\Notepad++.exe', '-n12', file]],
  ['webstorm', ['webstorm', '--line', '12', file]],
])('with no shell, %s is told of the line, and given the path as one argument', (editor, command) => {
  expect(editorCommand(editor, location, false)).toEqual(command);
});

test('an unquoted path with spaces is one word when that file exists', () => {
  const editor = join(makeHome({ 'my tools/edit': '' }), 'my tools/edit');
  expect(editorCommand(editor, location)).toEqual([editor, '+12', file]);
});

test('a batch file gets a path as text, or not at all', () => {
  expect(batchLine(['code', '--goto', 'C:\\a & b\\c.js:1:2'])).toBe('code --goto "C:\\a & b\\c.js:1:2"');
  expect(() => batchLine(['code', 'C:\\%PATH%.js'])).toThrow(/Cannot pass/);
});
