import { expect, test } from 'vitest';
import { markdownRows } from '../../src/text/markdown.js';
import { textOf } from '../../src/text/row.js';
import { widthOf } from '../../src/text/width.js';
import { docRows } from '../../src/ui/panel/doc-rows.js';

const render = (text, width = 30) => markdownRows(text, width).map((row) => textOf(row).trimEnd());

test.each([
  ['One *line*\nand `a<b>` more words that wrap.', ['One line and `a<b>` more', 'words that wrap.']],
  ['* first item that is too long for it\n  1. inner', ['- first item that is too long', '  for it', '  1. inner']],
  ['Run:\n```js\nif (a) {\n  b;\n}\n```', ['Run:', '', '  if (a) {', '    b;', '  }']],
  ['Run:\n\n   a();\n   b();', ['Run:', '', '  a();', '  b();']],
  ['[here](#anchor) [x](https://a.test)', ['here x (https://a.test)']],
  ['| a | b |\n|-|-|\n| long | c |', ['a     b', 'long  c']],
  ['Title\n-----\nText\n\n > quoted', ['Title', '', 'Text', '', '│ quoted']],
  ['Array<string> &lt; <b>x</b>', ['Array<string> < x']],
  ['a \x1b[2J b', ['a \\x1B[2J b']],
])('renders %j', (text, lines) => expect(render(text)).toEqual(lines));

test.each([12, 20, 50])('keeps a doc within %i columns', (width) => {
  const text = `${'漢字 words '.repeat(9)}\n\n> - a quoted item\n\n    ${'code();'.repeat(20)}`;
  const tags = ['param', 'returns', 'example', 'since', 'deprecated'].map((name) => ({
    name,
    subject: 'someName',
    text,
  }));
  expect(Math.max(...docRows({ description: text, tags }, width).map(widthOf))).toBeLessThanOrEqual(width);
});
