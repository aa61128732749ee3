import { FileError, type Job } from '../job.js';
import { excerpt } from '../lines.js';
import { type Column, SPLITTING_SHARE, type Table } from './columns.js';
import { type DecimalMark, nonFiniteIn, numberIn } from './numbers.js';
import { type Survey, surveyOf } from './survey.js';

type Surveyed = Column & Survey;
type Convert = (cell: string) => unknown;

const MOST_OBSTACLES_NOTED = 2;
const LOOKS_MISSING = /^(#?n\/?a|null|none|nil|\\N|[-–?.])$/i;

/** The file's decimal mark: the one that some column needs, or else the one that goes with the delimiter. */
function chooseMark(columns: Surveyed[], lines: number[], delimiter: string): DecimalMark {
  const marked = columns.filter((column) => column.marks.length > 0 && column.marked !== undefined);
  const needed = new Set(marked.flatMap(({ marks }) => (marks.length === 1 ? marks : [])));
  if (needed.size === 1) return needed.has('.') ? '.' : ',';
  const usual = delimiter === ';' ? ',' : '.';
  for (const { marks, cells, marked: row = 0 } of marked) {
    const cell = cells[row] as string;
    if (marks.length === 1 || delimiter === ',' || cell.includes(usual)) continue;
    const readings = `${numberIn(cell, '.')} or ${numberIn(cell, ',')}`;
    throw new FileError(`${excerpt(cell)} could be ${readings}. Give --decimal point or --decimal comma`, lines[row]);
  }
  return usual;
}

function noteMark(numeric: Surveyed[], mark: DecimalMark, job: Job): void {
  const marked = numeric.filter((column) => column.marked !== undefined);
  if (mark === ',' && marked.length > 0) job.note('decimal commas');
  if (mark === '.' && marked.some(({ cells }) => cells.some((cell) => cell.includes(',')))) {
    job.note('commas between thousands');
  }
}

function noteObstacles(textual: Surveyed[], lines: number[], job: Job): void {
  const blocked = textual.flatMap(({ name, cells, marks, marked, obstacle }) => {
    const row = marks.length > 0 ? marked : obstacle;
    return row === undefined ? [] : [{ name, cell: cells[row] as string, line: lines[row] }];
  });
  for (const { name, cell, line } of blocked.slice(0, MOST_OBSTACLES_NOTED)) {
    const remedy = LOOKS_MISSING.test(cell) ? ` (--missing ${cell} makes it null)` : '';
    job.note(`${excerpt(name)} stays text for ${excerpt(cell)} on line ${line}${remedy}`);
  }
  if (blocked.length > MOST_OBSTACLES_NOTED) job.note(`so do ${blocked.length - MOST_OBSTACLES_NOTED} more`);
}

/** For each column, the function that turns a cell into its value. A column is of one type throughout. */
export async function convertersFor({ columns, lines }: Table, delimiter: string, job: Job): Promise<Convert[]> {
  const { decimal, missing = [], text } = job.overrides;
  if (text) return columns.map(() => (cell) => cell);
  const isMissing = (cell: string): boolean => cell === '' || missing.includes(cell);
  const surveyed: Surveyed[] = [];
  for (const column of columns) {
    surveyed.push({ ...column, ...surveyOf(column.cells, isMissing, decimal ? [decimal] : ['.', ',']) });
    await job.advance(SPLITTING_SHARE);
  }
  const mark = decimal ?? chooseMark(surveyed, lines, delimiter);
  const isNumeric = ({ marks }: Survey): boolean => marks.includes(mark);
  const textual = surveyed.filter((column) => !isNumeric(column));
  if (!decimal) noteMark(surveyed.filter(isNumeric), mark, job);
  noteObstacles(textual, lines, job);

  const isBoolean = ({ cells }: Column): boolean =>
    cells.every((cell) => isMissing(cell) || /^(true|false)$/i.test(cell)) && !cells.every(isMissing);
  return surveyed.map((column): Convert => {
    if (isNumeric(column)) return (cell) => (isMissing(cell) ? null : (numberIn(cell, mark) ?? nonFiniteIn(cell)));
    if (isBoolean(column)) return (cell) => (isMissing(cell) ? null : cell.toLowerCase() === 'true');
    return (cell) => (missing.includes(cell) ? null : cell);
  });
}
