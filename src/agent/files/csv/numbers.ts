export type DecimalMark = '.' | ',';

/** The whole part, bare or in thousands; the fraction; the exponent. Plain spaces group only before a fraction. */
function numberPattern(decimal: string, group: string): RegExp {
  const thousands = `[1-9]\\d{0,2}(?:(?:[${group}'’\\u00a0\\u202f]\\d{3})+|(?: \\d{3})+(?=[${decimal}]))`;
  return new RegExp(`^([-+−]?)(0|[1-9]\\d*|${thousands}|(?=[${decimal}]))(?:[${decimal}](\\d+))?([eE][-+]?\\d+)?$`);
}

const PATTERNS = { '.': numberPattern('.', ','), ',': numberPattern(',', '.') };
const [MINUS, ZERO] = ['-'.charCodeAt(0), '0'.charCodeAt(0)];
const LONGEST_NUMBER = 400;
/** A double holds any 15 digits. */
const SAFE_DIGITS = 15;
/** An IPv4 address, or a code such as 12E3. */
const LOOKALIKE = /^(?:\d{1,3}(?:\.[12]\d\d){3}|\d{2,}[eE]\d+)$/;
const DIGITS = /^[-+]?\d+(?:\.\d*)?(?:[de][-+]?\d+)?$/i;
export const LOOKS_MISSING = /^(#?n\/?a|null|none|nil|\\N|[-–?.])$/i;

function significantDigits(number: string): string {
  return number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
}

function keepsDigits(value: number, written: string): boolean {
  const digits = significantDigits(written);
  if (!Number.isFinite(value) || digits.length > 100) return false;
  return [String(value), value.toPrecision(digits.length || 1)].some((text) => significantDigits(text) === digits);
}

/**
 * The value of a short cell such as -12 or, given a mark, -12.5. Most cells are such, and `Number` takes several times
 * as long. The digits and the power of ten are both exact, so their quotient is rounded as `Number` would round it.
 */
export function plainNumberIn(cell: string, mark?: DecimalMark): number | undefined {
  const { length } = cell;
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start || length > SAFE_DIGITS) return undefined;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < length; at++) {
    const digit = cell.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (at === start + 1 && digits === 0) return undefined;
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (cell[at] === mark && scale === 0 && at > start && at < length - 1) scale = 1;
    else return undefined;
  }
  return (start ? -digits : digits) / (scale || 1);
}

/** The number that a cell spells with this decimal mark. Undefined when it spells none, or one that would lose digits. */
export function numberIn(cell: string, mark: DecimalMark): number | undefined {
  const plain = plainNumberIn(cell, mark);
  if (plain !== undefined || cell.length > LONGEST_NUMBER) return plain;
  const match = PATTERNS[mark].exec(cell.trim());
  if (!match || LOOKALIKE.test(cell)) return undefined;
  const [, sign, grouped = '', fraction = '', exponent = ''] = match;
  const whole = grouped.replace(/\D/g, '');
  if (!fraction && !exponent && whole.length > SAFE_DIGITS) return undefined;
  const written = `${sign && sign !== '+' ? '-' : ''}${whole}${fraction && '.'}${fraction}${exponent}`;
  const value = Number(written);
  return String(value) === written || keepsDigits(value, written) ? value : undefined;
}

/** Whether a cell is written as a number, even one that is kept as text, such as 007 or a long id. */
export function isNumeral(cell: string): boolean {
  return DIGITS.test(cell) || (numberIn(cell, '.') ?? numberIn(cell, ',') ?? nonFiniteIn(cell)) !== undefined;
}

/** NaN and the infinities, as JavaScript, Python, R and MATLAB write them. */
export function nonFiniteIn(cell: string): number | undefined {
  if (/^(NaN|nan|NAN)$/.test(cell)) return Number.NaN;
  if (!/^[-+]?inf(inity)?$/i.test(cell)) return undefined;
  return cell.startsWith('-') ? -Infinity : Infinity;
}
