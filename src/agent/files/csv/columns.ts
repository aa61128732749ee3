import { FileError, type Job } from '../job.js';
import { excerpt } from '../text.js';
import { type DecimalMark, LOOKS_MISSING, nonFiniteIn, numberIn, plainNumberIn } from './numbers.js';

/** Numbers are known by their decimal mark. */
export type ColumnType = DecimalMark | 'boolean' | 'text';

interface Found {
  cell: string;
  line: number;
}

const BOOLEAN = /^(?:true|false)$/i;
/** After this many more words than numbers, a column is plainly text. */
const PLAINLY_TEXT = 100;
const MOST_SHARED = 4000;
const MOST_OBSTACLES_NOTED = 2;
const USUAL_MARKS: Record<string, DecimalMark | undefined> = { ',': '.', ';': ',' };

/** Text that a spreadsheet would run. An apostrophe in front keeps it text, and those that are there already count. */
export const FORMULA = /^'*(?:\s*[-+=@].|[\t\r])/s;

/** `'=1+1` becomes `=1+1`. */
export function withoutFormulaGuard(cell: string, note: Job['note']): string {
  if (cell[0] !== "'" || !FORMULA.test(cell)) return cell;
  note("the ' before text that looks like a formula left out");
  return cell.slice(1);
}

/**
 * A column has one type throughout, which is known only at its end. So that most files are parsed once, each cell is
 * converted as the type that fits so far, and `staleRows` then says how many must be converted again.
 */
export class ColumnReader {
  readonly name: string;
  /** The decimal marks with which every number so far can be read, the likelier first. */
  marks: DecimalMark[];
  /** The first number with a point or a comma in it, whose value depends on the mark. */
  marked: Found | undefined;
  isEmpty = true;
  hasPoint = false;
  hasComma = false;
  /** Whether it has an integer of four or more digits with nothing between its thousands. */
  hasUngrouped = false;
  readonly #job: Pick<Job, 'overrides' | 'note'>;
  readonly #missing: string[];
  readonly #texts = new Map<string, string>();
  #firstWord: Found | undefined;
  /** The only mark left, once a number has used it. More such numbers then tell nothing new. */
  #provenMark: DecimalMark | undefined;
  #numbers = 0;
  #words = 0;
  #booleans = 0;
  #hasNonFinite = false;
  #hasPlus = false;
  #hasMinusOrFraction = false;
  #isPlainlyText: boolean;
  #type: ColumnType;
  #rows = 0;
  #rowsBeforeType = 0;

  constructor(name: string, delimiter: string, job: Pick<Job, 'overrides' | 'note'>) {
    const { decimal, missing = [], text = false } = job.overrides;
    this.name = name;
    this.marks = decimal ? [decimal] : delimiter === ';' ? [',', '.'] : ['.', ','];
    this.#job = job;
    this.#missing = text ? [] : missing;
    this.#isPlainlyText = text;
    this.#type = text ? 'text' : (this.marks[0] as DecimalMark);
  }

  /** Takes the next cell, and gives its value as far as that is known. */
  read(cell: string, line: number): unknown {
    this.#rows++;
    if (cell === '') return this.convert(cell, this.#type);
    this.isEmpty = false;
    const number = this.#isPlainlyText || this.#isMissing(cell) ? undefined : this.#survey(cell, line);
    return number === undefined || this.#type === 'text' ? this.convert(cell, this.#type) : number;
  }

  convert(cell: string, type: ColumnType): unknown {
    if (this.#isMissing(cell)) return null;
    if (type === 'text')
      return this.#shared(this.#job.overrides.text ? cell : withoutFormulaGuard(cell, this.#job.note));
    if (cell === '') return null;
    return type === 'boolean' ? cell.toLowerCase() === 'true' : (numberIn(cell, type) ?? nonFiniteIn(cell));
  }

  /** Integers whose only sign is a plus are phone numbers or codes. */
  get isNumeric(): boolean {
    return this.#numbers > 0 && this.#words === 0 && (!this.#hasPlus || this.#hasMinusOrFraction);
  }

  /** The first cell that keeps the column from being numbers, when most of its cells are. */
  get obstacle(): Found | undefined {
    if (this.isNumeric) return this.marked;
    return this.#numbers >= this.#words ? this.#firstWord : undefined;
  }

  /** The type of the whole column, given the file's decimal mark. */
  typeWith(mark: DecimalMark): ColumnType {
    if (this.#type === 'boolean' && this.#numbers === 0 && !this.#hasNonFinite) return 'boolean';
    return this.isNumeric && this.marks.includes(mark) ? mark : 'text';
  }

  /** How many rows, from the first, were not read as this type. */
  staleRows(type: ColumnType): number {
    if (type === this.#type) return this.#rowsBeforeType;
    return type !== 'text' && !this.marked ? 0 : this.#rows;
  }

  /** One string for all equal cells saves memory, and much of the garbage collector's time, in a column of few values. */
  #shared(text: string): string {
    if (this.#texts.size === MOST_SHARED) return text;
    const known = this.#texts.get(text);
    if (known === undefined) this.#texts.set(text, text);
    return known ?? text;
  }

  #isMissing(cell: string): boolean {
    return this.#missing.length > 0 && this.#missing.includes(cell);
  }

  #changeType(type: ColumnType): void {
    if (type === this.#type || this.#type === 'text') return;
    this.#type = type;
    this.#rowsBeforeType = this.#rows - 1;
  }

  /** Counts a cell, and gives its value if it is a number. */
  #survey(cell: string, line: number): number | undefined {
    const plain = plainNumberIn(cell, this.#provenMark);
    if (plain !== undefined) {
      this.#numbers++;
      this.#hasMinusOrFraction ||= plain < 0;
      this.hasUngrouped ||= Math.abs(plain) >= 1000;
      return plain;
    }
    const [likelier, other] = [this.marks[0] as DecimalMark, this.marks[1]];
    const number = numberIn(cell, likelier);
    const otherNumber = other && numberIn(cell, other);
    if (number === undefined && otherNumber === undefined) return this.#surveyWord(cell, line);
    if (other && (number === undefined || otherNumber === undefined)) {
      this.marks = [number === undefined ? other : likelier];
      if (number === undefined) this.#changeType(other);
    }
    this.#numbers++;
    this.hasPoint ||= cell.includes('.');
    this.hasComma ||= cell.includes(',');
    if (this.hasPoint || this.hasComma) this.marked ??= { cell, line };
    if (!other && cell.includes(likelier)) this.#provenMark = likelier;
    this.#hasMinusOrFraction ||= /^[-−]|[.,eE]/.test(cell);
    this.#hasPlus ||= !this.#hasMinusOrFraction && /\+\d+$/.test(cell);
    return number ?? otherNumber;
  }

  #surveyWord(cell: string, line: number): number | undefined {
    const nonFinite = nonFiniteIn(cell);
    if (nonFinite !== undefined) {
      this.#hasNonFinite = true;
      return nonFinite;
    }
    const isBoolean = BOOLEAN.test(cell);
    this.#words++;
    if (isBoolean) this.#booleans++;
    this.#firstWord ??= { cell, line };
    this.#isPlainlyText = this.#words - this.#booleans > this.#numbers + PLAINLY_TEXT;
    this.#changeType(isBoolean ? 'boolean' : 'text');
    return undefined;
  }
}

/** The mark that a column needs, if only one will do. Beside a bare 1500, the point in 1.250 does not group thousands. */
function neededMark({ marks, hasUngrouped, marked }: ColumnReader): DecimalMark | undefined {
  if (marks.length === 1) return marks[0];
  if (!hasUngrouped) return undefined;
  return marked?.cell.includes('.') ? '.' : ',';
}

/** The file's decimal mark: the one that its columns need, or else the one that goes with the delimiter. */
function chooseMark(columns: ColumnReader[], delimiter: string): DecimalMark {
  const marked = columns.filter((column) => column.isNumeric && column.marked);
  const needed = [...new Set(marked.map(neededMark))].filter(Boolean);
  const shown = needed.length === 1 ? needed[0] : undefined;
  const usual = USUAL_MARKS[delimiter];
  const mark = shown ?? usual ?? '.';
  // 1.234 is read as thousands only when the other columns, or commas between cells, speak for it and nothing against.
  const mayGroup = shown ? (usual ?? shown) === shown : delimiter === ',';
  for (const { marks, marked: found } of marked) {
    const { cell, line } = found as Found;
    if (marks.length === 1 || mayGroup || cell.includes(mark)) continue;
    const readings = `${numberIn(cell, '.')} or ${numberIn(cell, ',')}`;
    throw new FileError(`${excerpt(cell)} could be ${readings}. Give --decimal point or --decimal comma`, line);
  }
  return mark;
}

function noteMark(numeric: ColumnReader[], mark: DecimalMark, delimiter: string, job: Job): void {
  if (numeric.some(({ hasComma }) => hasComma)) job.note(mark === ',' ? 'decimal commas' : 'commas between thousands');
  if ((mark === ',' || delimiter === ';') && numeric.some(({ hasPoint }) => hasPoint)) {
    job.note(mark === '.' ? 'decimal points' : 'points between thousands');
  }
}

function remedyFor({ cell, line }: Found, firstLine: number): string {
  if (LOOKS_MISSING.test(cell)) return ` (--missing ${cell} makes it null)`;
  const mayBeLabel = line === firstLine && !/\p{Nd}/u.test(cell);
  return mayBeLabel ? ` (--skip ${line} or --header ${line} if that line is not data)` : '';
}

function noteObstacles(textual: ColumnReader[], firstLine: number, job: Job): void {
  const blocked = textual.flatMap(({ name, obstacle }) => (obstacle ? [{ name, ...obstacle }] : []));
  for (const found of blocked.slice(0, MOST_OBSTACLES_NOTED)) {
    const { name, cell, line } = found;
    job.note(`${excerpt(name)} stays text for ${excerpt(cell)} on line ${line}${remedyFor(found, firstLine)}`);
  }
  if (blocked.length > MOST_OBSTACLES_NOTED) job.note(`so do ${blocked.length - MOST_OBSTACLES_NOTED} more`);
}

/** Settles the types of columns that have been read to their end, and tells what was guessed. */
export function settleTypes(columns: ColumnReader[], delimiter: string, firstLine: number, job: Job): ColumnType[] {
  const { decimal } = job.overrides;
  const mark = decimal ?? chooseMark(columns, delimiter);
  const ofType = (type: ColumnType): ColumnReader[] => columns.filter((column) => column.typeWith(mark) === type);
  if (!decimal) noteMark(ofType(mark), mark, delimiter, job);
  noteObstacles(ofType('text'), firstLine, job);
  return columns.map((column) => column.typeWith(mark));
}
