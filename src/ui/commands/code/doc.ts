import { withoutTypeArguments } from '../../../text/signature.js';
import type { Command } from '../command.js';

export const doc: Command = {
  name: 'doc',
  usage: '[EXPR | TYPE | "MODULE" | modules]',
  summary: 'Show the signatures and documentation of a value, a type or a module (also: x?)',
  help:
    'A function shows every overload, the fields of its options, its examples and its location. A class, an instance or a module ' +
    'also lists its members. A type is named as in `PoolConfig`, `pg.PoolConfig` or `PoolConfig.ssl`. ' +
    'A name in quotes is a module, which is imported. `:doc modules` lists those that can be.',
  example: ':doc fs.readFileSync',
  takes: 'expression',
  async run({ terminal, agent, text, subject, runCode }) {
    const { docPageRows, moduleListRows } = await import('../../panel/doc-page.js');
    const { page } = await import('../../explorer/pager.js');
    if (text === 'modules' && !(await agent.evaluation.names()).includes(text)) {
      return page(terminal, moduleListRows(await agent.code.modules(), terminal.columns));
    }
    if (text === '') await subject();
    await page(
      terminal,
      docPageRows(await runCode(() => agent.code.doc(withoutTypeArguments(text))), terminal.columns),
    );
  },
};
