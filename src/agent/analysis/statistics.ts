import { parseExpressionAt } from 'acorn';
import type { ChartRequest, Columns } from '../../protocol/statistics.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { formatCount } from '../../text/count.js';
import { nearest } from '../../text/nearest.js';
import { dataOf, typeOf } from '../describe/index.js';
import type { Workspace } from '../workspace.js';
import { chartOf, kindOf, type Plotted } from './chart.js';
import { type Column, type Table, tableOf } from './columns.js';
import { Reader } from './reader.js';
import { summarise } from './summary.js';

/** Each has a mark of its own. */
const MOST_SERIES = 6;
const LONGEST_TITLE = 40;
const MOST_NAMED = 12;

/** The expressions between the commas of some code, or else all of it. */
function expressionsIn(code: string): string[] {
  try {
    const options = {
      ecmaVersion: 'latest',
      preserveParens: true,
      allowAwaitOutsideFunction: true,
      checkPrivateFields: false,
    } as const;
    const node = parseExpressionAt(code, 0, options);
    const isList = node.type === 'SequenceExpression' && /^\s*;?\s*$/.test(code.slice(node.end));
    return isList ? node.expressions.map(({ start, end }) => code.slice(start, end)) : [code];
  } catch {
    return [code];
  }
}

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

/** A table gives its columns of numbers. */
function* seriesIn(table: Table, title: string, x?: Column): Steps<Column[]> {
  if (table.isFlat) return table.columns;
  const numeric: Column[] = [];
  for (const column of table.columns) if (column !== x && (yield* kindOf(column)) === 'number') numeric.push(column);
  if (numeric.length === 0)
    throw new Refusal(`${title} has no column of numbers. --y counts the values of any column.`);
  return numeric;
}

function* fromTable(table: Table, title: string, request: ChartRequest): Steps<Omit<Plotted, 'notes'>> {
  const named = request.x === undefined ? undefined : columnNamed(request.x, table);
  const ys = request.y === undefined ? yield* seriesIn(table, title, named) : columnsNamed(request.y, table);
  const hasLabels = table.keys && request.kind !== 'histogram' && (yield* kindOf(ys[0] as Column)) === 'number';
  const x = named ?? (hasLabels ? table.keys : undefined);
  return { title: table.isFlat || ys.length > 1 ? title : `${title}: ${ys[0]?.name}`, x, ys };
}

function* fromLists(expressions: string[], workspace: Workspace): Steps<Omit<Plotted, 'notes'>> {
  const tables: Table[] = [];
  for (const code of expressions) tables.push(yield* tableIn((yield* workspace.evaluate(code)).value, code, workspace));
  const [first, ...others] = tables as [Table, ...Table[]];
  if (!first.isFlat)
    throw new Refusal(
      `${expressions[0]} is a table. Name its columns, as in :plot ${expressions[0]} --x NAME --y NAME`,
    );
  const ys: Column[] = [];
  for (const [index, table] of others.entries()) {
    const name = expressions[index + 1] as string;
    if (table.rows !== first.rows) {
      throw new Refusal(
        `${expressions[0]} has ${formatCount(first.rows)} values and ${name} has ${formatCount(table.rows)}. They must have as many.`,
      );
    }
    ys.push(...(yield* seriesIn(table, name)));
  }
  return { title: expressions.slice(1).join(', '), x: first.columns[0], ys };
}

export function columnsOf(workspace: Workspace): Columns {
  return {
    *summary(subject) {
      const reader = new Reader(workspace.preferences);
      return yield* summarise(yield* tableIn(workspace.valueOf(subject), '(value)', workspace, ':summary'), reader);
    },

    *chart(code, request) {
      const reader = new Reader(workspace.preferences);
      const expressions = expressionsIn(code);
      let plotted: Omit<Plotted, 'notes'>;
      if (expressions.length > 1) {
        if (request.x !== undefined || request.y) throw new Refusal('--x and --y name the columns of one table.');
        plotted = yield* fromLists(expressions, workspace);
      } else {
        const { value, name = '_' } = (yield* workspace.subject(code)) ?? {};
        const title = name === '_' && code !== '' && code.length <= LONGEST_TITLE ? code : name;
        plotted = yield* fromTable(yield* tableIn(value, title, workspace), title, request);
      }
      const { ys } = plotted;
      const notes =
        ys.length > MOST_SERIES ? [`the first ${MOST_SERIES} of ${ys.length} series: --y picks others`] : [];
      return yield* chartOf({ ...plotted, ys: ys.slice(0, MOST_SERIES), notes }, request, reader);
    },
  };
}
