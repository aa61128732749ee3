import { FileError, type Job } from '../job.js';
import { excerpt } from '../lines.js';
import { type Column, SPLITTING_SHARE, type Table } from './columns.js';
import { type DecimalMark, nonFiniteIn, numberIn } from './numbers.js';
import { type Found, type Survey, surveyOf } from './survey.js';

type Surveyed = Column & Survey;
export type Convert = (cell: string) => unknown;

const MOST_OBSTACLES_NOTED = 2;
const LOOKS_MISSING = /^(#?n\/?a|null|none|nil|\\N|[-–?.])$/i;

const USUAL_MARKS: Record<string, DecimalMark | undefined> = { ',': '.', ';': ',' };

/** The mark that a column needs, if only one will do. Beside a bare 1500, the point in 1.250 does not group thousands. */
function neededMark({ marks, cells, marked }: Surveyed): DecimalMark | undefined {
  if (marks.length === 1) return marks[0];
  if (!cells.has(/^-?\d{4,}$/m)) return undefined;
  return marked?.cell.includes('.') ? '.' : ',';
}

/** The file's decimal mark: the one that its columns need, or else the one that goes with the delimiter. */
function chooseMark(columns: Surveyed[], lines: number[], delimiter: string): DecimalMark {
  const marked = columns.filter((column) => column.marks.length > 0 && column.marked !== undefined);
  const needed = [...new Set(marked.map(neededMark))].filter(Boolean);
  const shown = needed.length === 1 ? needed[0] : undefined;
  const usual = USUAL_MARKS[delimiter];
  const mark = shown ?? usual ?? '.';
  // 1.234 is read as thousands only when the other columns, or commas between cells, speak for it and nothing against.
  const mayGroup = shown ? (usual ?? shown) === shown : delimiter === ',';
  for (const { marks, marked: found } of marked) {
    const { cell, row } = found as Found;
    if (marks.length === 1 || mayGroup || cell.includes(mark)) continue;
    const readings = `${numberIn(cell, '.')} or ${numberIn(cell, ',')}`;
    throw new FileError(`${excerpt(cell)} could be ${readings}. Give --decimal point or --decimal comma`, lines[row]);
  }
  return mark;
}

function noteMark(numeric: Surveyed[], mark: DecimalMark, delimiter: string, job: Job): void {
  const marked = numeric.filter((column) => column.marked !== undefined);
  const uses = (sign: RegExp): boolean => marked.some(({ cells }) => cells.has(sign));
  if (uses(/,/)) job.note(mark === ',' ? 'decimal commas' : 'commas between thousands');
  if ((mark === ',' || delimiter === ';') && uses(/\./)) {
    job.note(mark === '.' ? 'decimal points' : 'points between thousands');
  }
}

function remedyFor(cell: string, line: number, isFirstRow: boolean): string {
  if (LOOKS_MISSING.test(cell)) return ` (--missing ${cell} makes it null)`;
  return isFirstRow && !/\p{Nd}/u.test(cell) ? ` (--skip ${line} or --header ${line} if that line is not data)` : '';
}

function noteObstacles(textual: Surveyed[], lines: number[], job: Job): void {
  const blocked = textual.flatMap(({ name, marks, marked, obstacle }) => {
    const found = marks.length > 0 ? marked : obstacle;
    return found ? [{ name, cell: found.cell, line: lines[found.row] as number }] : [];
  });
  for (const { name, cell, line } of blocked.slice(0, MOST_OBSTACLES_NOTED)) {
    const remedy = remedyFor(cell, line, line === lines[0]);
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
  const marks: DecimalMark[] = decimal ? [decimal] : ['.', ','];
  for (const column of columns) {
    const survey = await surveyOf(column.cells, { marks, isMissing }, () => job.advance(SPLITTING_SHARE));
    surveyed.push({ ...column, ...survey });
  }
  const mark = decimal ?? chooseMark(surveyed, lines, delimiter);
  const isNumeric = ({ marks }: Survey): boolean => marks.includes(mark);
  const textual = surveyed.filter((column) => !isNumeric(column));
  if (!decimal) noteMark(surveyed.filter(isNumeric), mark, delimiter, job);
  noteObstacles(textual, lines, job);

  return surveyed.map((column): Convert => {
    if (isNumeric(column)) return (cell) => (isMissing(cell) ? null : (numberIn(cell, mark) ?? nonFiniteIn(cell)));
    if (column.isBoolean) return (cell) => (isMissing(cell) ? null : cell.toLowerCase() === 'true');
    return (cell) => (missing.includes(cell) ? null : cell);
  });
}
