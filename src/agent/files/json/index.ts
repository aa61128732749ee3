import { formatCount } from '../../../text/count.js';
import { isObject } from '../../inspector/reflect.js';
import { checkGrowth } from '../heap.js';
import { FileError, type Job, type Work } from '../job.js';
import { PIECE_BYTES, piecesOf } from '../text.js';
import { LosslessParser, mayHoldOddNumbers, parseInPieces } from './parse.js';
import { JsonWalker } from './syntax.js';

interface Parsed {
  values: unknown[];
  /** Whether each value has a line to itself. */
  areLines: boolean;
}

/** The values in some text: none, one, or, if that is allowed, several one after another, as jq prints them. */
function* parseValues(bytes: Buffer, parser: LosslessParser, allowsSeveral: boolean, firstLine = 1): Work<Parsed> {
  const values = parser.job.realm.newArray();
  try {
    values[0] = (yield* parseInPieces(bytes, parser)).value;
    return { values, areLines: false };
  } catch (error) {
    if ((error as Error).name !== 'SyntaxError') throw error;
  }
  const walker = new JsonWalker(bytes, firstLine, parser.job.note);
  let [areLines, unpausedBytes] = [true, 0];
  for (let hasAnother = !walker.isAtEnd; hasAnother; ) {
    const text = yield* walker.value();
    hasAnother = walker.hasAnother(allowsSeveral);
    values[values.length] = (yield* parseInPieces(text, parser)).value;
    areLines &&= !text.includes('\n') && (!hasAnother || walker.isOnNewLine);
    unpausedBytes += text.length;
    if (unpausedBytes < PIECE_BYTES) continue;
    unpausedBytes = 0;
    checkGrowth(values.length, 'items');
    yield walker.share;
  }
  return { values, areLines };
}

function* parseDocument(bytes: Buffer, parser: LosslessParser): Work<{ value: unknown; isOne: boolean }> {
  const { overrides, note } = parser.job;
  const { values, areLines } = yield* parseValues(bytes, parser, overrides.format !== 'json');
  if (values.length === 0) throw new FileError('the file is empty');
  if (values.length === 1) return { value: values[0], isOne: true };
  note(areLines ? 'read as JSON Lines' : `read as ${formatCount(values.length)} JSON values, one after another`);
  return { value: values, isOne: false };
}

function* parseLines(bytes: Buffer, parser: LosslessParser): Work<unknown[]> {
  const { realm, overrides } = parser.job;
  const values = realm.newArray();
  let number = 0;
  function* addCarefully(line: Buffer, share: number): Work<void> {
    const work = parseValues(line, parser, false, number);
    let step = work.next();
    for (; !step.done; step = work.next()) yield share;
    if (step.value.values.length > 0) values[values.length] = step.value.values[0];
  }
  for (const [piece, share] of piecesOf(bytes)) {
    if (piece.length > 2 * PIECE_BYTES) {
      number++;
      if (!overrides.skips?.(number)) yield* addCarefully(piece, share);
    } else {
      const text = piece.toString();
      const parse = mayHoldOddNumbers(text) ? (line: string) => parser.parse(line) : realm.parseJson;
      for (const line of (text.endsWith('\n') ? text.slice(0, -1) : text).split('\n')) {
        number++;
        if (line === '' || overrides.skips?.(number)) continue;
        try {
          values[values.length] = parse(line);
        } catch {
          yield* addCarefully(Buffer.from(line.trim()), share);
        }
      }
    }
    checkGrowth(values.length, 'items');
    yield share;
  }
  return values;
}

/**
 * Unless `--format` insists, a file that is named as JSON Lines may hold one array of records, or values that span
 * lines.
 */
function* parseLinesOrDocument(bytes: Buffer, parser: LosslessParser): Work<{ value: unknown }> {
  if (parser.job.overrides.format) return { value: yield* parseLines(bytes, parser) };
  let document: { value: unknown; isOne: boolean };
  try {
    const values = yield* parseLines(bytes, parser);
    const only = values.length === 1 ? values[0] : undefined;
    if (!Array.isArray(only) || !isObject(only[0])) return { value: values };
    document = { value: only, isOne: true };
  } catch (error) {
    if (!(error instanceof FileError) || error.line !== 1) throw error;
    try {
      document = yield* parseDocument(bytes, parser);
    } catch (other) {
      // If the second line already fails as the rest of a value, the fault is that the first is cut short.
      throw other instanceof FileError && other.line !== undefined && other.line <= 3 ? error : other;
    }
  }
  if (document.isOne) parser.job.note('read as one JSON value');
  return document;
}

export function* readJson(bytes: Buffer, job: Job, isNamedAsLines = false): Work<{ value: unknown }> {
  const parser = new LosslessParser(job);
  const { value } = yield* (isNamedAsLines ? parseLinesOrDocument : parseDocument)(bytes, parser);
  yield* parser.unifyIds(value);
  return { value };
}
