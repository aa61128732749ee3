import { EventEmitter } from 'node:events';
import * as ink from 'ink';
import { createElement } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { builtInk } from '../support/built-ink.js';

const green = (text) => `\x1b[32m${text}\x1b[39m`;
const framed = { borderStyle: 'round', flexDirection: 'column', paddingX: 1 };

const layouts = {
  'a frame': (box, text) => box(framed, text(`${green('one')} two`), text('three …')),
  'wide characters': (box, text) => box(framed, text(`${green('漢字')} 🙂 x`), text('ｆｕｌｌ')),
  'panes side by side': (box, text) => box({}, box({ ...framed, width: 12 }, text('a\nb')), box(framed, text('c'))),
  'wrapped text': (box, text) => box(framed, text(green('word '.repeat(12).trim()))),
  'truncated text': (box, text) => box(framed, text('x'.repeat(60), { wrap: 'truncate' })),
  'text over the border': (box, text) =>
    box(framed, box({ position: 'absolute', marginTop: -1 }, text('t')), text('a')),
  'clipped text': (box, text) => box({ ...framed, height: 3, overflow: 'hidden' }, text('a\nb\nc')),
};

function draw({ Box, Text, renderToString }, layout) {
  const box = (props, ...children) => createElement(Box, props, ...children);
  const text = (children, props) => createElement(Text, props, children);
  return renderToString(layout(box, text), { columns: 30 });
}

test.each(Object.entries(layouts))('the trimmed ink draws %s as ink itself does', (_name, layout) => {
  expect(draw(builtInk, layout)).toBe(draw(ink, layout));
});

test('with CI set, the last picture is still the application’s', async () => {
  vi.stubEnv('CI', 'true').resetModules();
  onTestFinished(() => void vi.unstubAllEnvs());
  const { render, jsx, Text } = (await import('../support/built-ink.js')).builtInk;
  const pictures = [];
  const stdout = Object.assign(new EventEmitter(), { columns: 10, write: (picture) => pictures.push(picture) });
  render(jsx(Text, { children: 'a' }), { stdout, debug: true, patchConsole: false }).unmount();
  expect(pictures.filter(Boolean).at(-1)).toBe('a');
});
