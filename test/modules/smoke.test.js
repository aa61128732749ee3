import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { linesPrinted } from './support.js';

// scripts/test-nodes.mjs also runs this file on releases of Node whose module loader differs from the latest ones'.

test('express can be imported after TypeScript', async () => {
  const express = pathToFileURL(createRequire(import.meta.url).resolve('express'));
  const files = { 'a.ts': "export { n } from './b';", 'b.ts': 'export const n: number = 1;' };
  const lines = ["import { n } from './a.ts';", `import express from "${express}";`, 'typeof express().get + n'];
  expect(await linesPrinted(lines, { files })).toEqual(["'function1'"]);
});

test('the prompt has `using`, `import.meta`, `require` of TypeScript and a panel', async () => {
  const lines = [
    "{ using file = { [Symbol.dispose]: () => console.log('closed') }; console.log('open') };",
    "{ await using file = { [Symbol.asyncDispose]: async () => console.log('later') } };",
    "import.meta.resolve('./c.json') === url.pathToFileURL('c.json').href && import.meta.dirname === process.cwd()",
    "import.meta.resolve('fs')",
    "new (require('./point').Point)()",
  ];
  const files = { 'point.ts': 'export class Point { #x = 2; move(by: number): void {} }' };
  const printed = await linesPrinted(lines, { files });
  expect(printed.slice(0, 5)).toEqual(['open', 'closed', 'later', 'true', "'node:fs'"]);
  expect(printed.join('\n')).toMatch(/#x: 2[\s\S]*move\(by: number\): void/);
});
