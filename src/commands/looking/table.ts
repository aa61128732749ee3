import { listOf } from '../../describe/slots.js';
import { isObject } from '../../engine/reflect.js';
import { drawPanel } from '../../panel/draw.js';
import { type Command, CommandError } from '../command.js';
import { fullPanel, viewFor } from '../show.js';

export const tableCommand: Command = {
  name: 'table',
  usage: '[EXPR]',
  summary: 'Show a collection as a table, however ragged',
  help: 'Takes an array, a Map, a Set or an object, and makes a row of each item. It shows the first 100 rows.',
  example: ':table os.cpus().map((cpu) => cpu.times)',
  takes: 'expression',
  async run({ session, subject }) {
    const { value, name } = await subject();
    const view = viewFor(session, value, { forceGrid: true });
    if (!isObject(value) || !view.grid?.totalRows) {
      throw new CommandError(`There are no rows to make a table of in ${view.summary}`);
    }
    const none = listOf([]);
    const table = { ...view, attributes: none, methods: none, internals: () => none, text: undefined, folded: [] };
    await drawPanel(session.terminal, await fullPanel(session, table, { name }));
  },
};
