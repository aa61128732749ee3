import type { ChartRequest, Columns } from '../../protocol/statistics.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { formatCount } from '../../text/count.js';
import { nearest } from '../../text/nearest.js';
import { dataOf, typeOf } from '../describe/index.js';
import { commaSeparated } from '../evaluate/parse.js';
import { isObject } from '../inspector/reflect.js';
import type { Workspace } from '../workspace.js';
import { chartOf, type Plotted } from './chart.js';
import { type Column, firstOf, isLibraryDate, numberOf, quantityOf, type Table, tableOf } from './columns.js';
import { Reader } from './reader.js';
import { summarise } from './summary.js';

/** Each has a mark of its own. */
const MOST_SERIES = 6;
const LONGEST_TITLE = 40;
const MOST_NAMED = 12;

function* tableIn(value: unknown, name: string, { preferences }: Workspace, command = ':plot'): Steps<Table> {
  const table = yield* tableOf(dataOf(value, preferences), name, new Reader(preferences));
  if (!table) throw new Refusal(`${command} takes an array, a Set, a Map or a table, not this ${typeOf(value)}.`);
  return table;
}

function columnNamed(wanted: string, { columns, isFlat }: Table): Column {
  if (isFlat) throw new Refusal('--x and --y name the columns of a table. For lists, write :plot x, y');
  const found = columns.find(({ name }) => name === wanted);
  if (found) return found;
  const names = columns.map(({ name }) => name);
  const meant = nearest(wanted, names);
  const choices = `The columns are ${names.slice(0, MOST_NAMED).join(', ')}${names.length > MOST_NAMED ? ', …' : '.'}`;
  throw new Refusal(`There is no column ${wanted}. ${meant ? `Did you mean ${meant}?` : choices}`);
}

/** A name may itself hold a comma. */
function columnsNamed(names: string, table: Table): Column[] {
  const isOne = table.columns.some(({ name }) => name === names);
  return (isOne ? [names] : names.split(/\s*,\s*/)).map((name) => columnNamed(name, table));
}

function* holdsNumbers(column: Column, reader: Reader): Steps<boolean> {
  const first = yield* firstOf(column);
  return !Number.isNaN(numberOf(isObject(first) && !isLibraryDate(first) ? quantityOf(first, reader) : first));
}

/** A table gives its columns of numbers. */
function* seriesIn(table: Table, title: string, reader: Reader, x?: Column): Steps<Column[]> {
  if (table.isFlat) return table.columns;
  const numeric: Column[] = [];
  for (const column of table.columns) if (column !== x && (yield* holdsNumbers(column, reader))) numeric.push(column);
  if (numeric.length === 0)
    throw new Refusal(`${title} has no column of numbers. --y counts the values of any column.`);
  return numeric;
}

function* fromTable(code: string, request: ChartRequest, workspace: Workspace): Steps<Omit<Plotted, 'notes'>> {
  const { value, name = '_' } = (yield* workspace.subject(code)) ?? {};
  const title = name === '_' && code !== '' && code.length <= LONGEST_TITLE ? code : name;
  const table = yield* tableIn(value, title, workspace);
  const reader = new Reader(workspace.preferences);
  const named = request.x === undefined ? undefined : columnNamed(request.x, table);
  const ys = request.y === undefined ? yield* seriesIn(table, title, reader, named) : columnsNamed(request.y, table);
  const hasLabels = table.keys && request.kind !== 'histogram' && (yield* holdsNumbers(ys[0] as Column, reader));
  const x = named ?? (hasLabels ? table.keys : undefined);
  return { title: table.isFlat || ys.length > 1 ? title : `${title}: ${ys[0]?.name}`, x, ys };
}

function* fromLists(expressions: string[], workspace: Workspace): Steps<Omit<Plotted, 'notes'>> {
  const tables: Table[] = [];
  for (const code of expressions) tables.push(yield* tableIn((yield* workspace.evaluate(code)).value, code, workspace));
  const [x, ...others] = tables as [Table, ...Table[]];
  const [xName, ...names] = expressions;
  if (!x.isFlat) throw new Refusal(`${xName} is a table. Name its columns, as in :plot ${xName} --x NAME --y NAME`);
  const ys: Column[] = [];
  for (const [index, table] of others.entries()) {
    const name = names[index] as string;
    const counts = `${xName} has ${formatCount(x.rows)} values and ${name} has ${formatCount(table.rows)}`;
    if (table.rows !== x.rows) throw new Refusal(`${counts}. They must have as many.`);
    ys.push(...(yield* seriesIn(table, name, new Reader(workspace.preferences))));
  }
  return { title: names.join(', '), x: x.columns[0], ys };
}

export function columnsOf(workspace: Workspace): Columns {
  return {
    *summary(subject) {
      const reader = new Reader(workspace.preferences);
      return yield* summarise(yield* tableIn(workspace.valueOf(subject), '(value)', workspace, ':summary'), reader);
    },

    *chart(code, request) {
      const lists = commaSeparated(code)?.map(({ text }) => text);
      if (lists && (request.x !== undefined || request.y))
        throw new Refusal('--x and --y name the columns of one table.');
      const plotted = yield* lists ? fromLists(lists, workspace) : fromTable(code, request, workspace);
      const { ys } = plotted;
      const notes =
        ys.length > MOST_SERIES ? [`the first ${MOST_SERIES} of ${ys.length} series: --y picks others`] : [];
      return yield* chartOf(
        { ...plotted, ys: ys.slice(0, MOST_SERIES), notes },
        request,
        new Reader(workspace.preferences),
      );
    },
  };
}
