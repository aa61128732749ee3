import { EventEmitter } from 'node:events';
import { URL } from 'node:url';
import { type Display, showFull } from '../commands/show.js';
import { isIncomplete } from '../evaluate/index.js';
import { type Output, Terminal } from '../terminal/terminal.js';

const NOWHERE = { write: () => true } as unknown as Output;

/** Draws the panels of a few built-ins for nobody, so that the bytecode cached at exit serves any later `-e`. */
export async function rehearse({ settings }: Display): Promise<void> {
  const terminal = new Terminal({ output: NOWHERE, isTerminal: true, color: true });
  const samples = [
    new URL('https://example.test/?a=1'),
    new Date(),
    Buffer.alloc(1),
    process,
    console,
    new Map([[1, [{ a: 1 }]]]),
    [1],
    Object.create(EventEmitter.prototype),
  ];
  // The parser has a cache too.
  isIncomplete('const { a = [1, `b`] } = await f((c) => ({ c: new D(c.e + 1) }))');
  for (const value of samples) await showFull({ terminal, settings }, { value, name: 'sample' });
}
