import { isObject } from '../../engine/reflect.js';
import { FileError, type Job } from '../job.js';
import { piecesOf } from '../lines.js';
import { throwFault } from './fault.js';
import { parseInPieces } from './pieces.js';
import { mayHoldLongIntegers, parseLeniently, parseLossless, withoutExtras } from './text.js';

/** Anything smaller is parsed in a fraction of a second. */
const MOST_BYTES_AT_ONCE = 30e6;

async function parseDocument(bytes: Buffer, job: Job): Promise<{ value: unknown } | undefined> {
  if (bytes.length > MOST_BYTES_AT_ONCE) {
    try {
      return await parseInPieces(bytes, job);
    } catch (error) {
      if ((error as Error).name !== 'SyntaxError') throw error;
    }
  }
  return parseLeniently(bytes.toString(), job);
}

async function parseLines(bytes: Buffer, job: Job): Promise<unknown[]> {
  const values = job.realm.newArray();
  let number = 0;
  for (const [piece, share] of piecesOf(bytes)) {
    const text = piece.toString();
    const parse = mayHoldLongIntegers(text) ? (line: string) => parseLossless(line, job) : job.realm.parseJson;
    for (const line of (text.endsWith('\n') ? text.slice(0, -1) : text).split('\n')) {
      number++;
      if (line === '' || job.overrides.skips?.(number)) continue;
      try {
        values[values.length] = parse(line);
      } catch {
        const plain = withoutExtras(line.trim());
        if (plain.trim() === '') continue;
        values[values.length] = (parseLeniently(line.trim(), job) ?? throwFault(plain, number)).value;
      }
    }
    await job.advance(share);
  }
  return values;
}

export async function readJson(bytes: Buffer, job: Job): Promise<{ value: unknown }> {
  const parsed = await parseDocument(bytes, job);
  if (parsed) return parsed;
  const text = withoutExtras(bytes.toString());
  if (text.trim() === '') throw new FileError('the file is empty');
  const [, firstLine] = /^\s*([[{].*)[\r\n]\s*[[{]/.exec(text) ?? [];
  if (job.overrides.format || !firstLine || !parseLeniently(firstLine, job)) throwFault(text);
  job.note('read as JSON Lines');
  return { value: await parseLines(bytes, job) };
}

export async function readJsonLines(bytes: Buffer, job: Job): Promise<{ value: unknown }> {
  if (job.overrides.format) return { value: await parseLines(bytes, job) };
  let document: { value: unknown } | undefined;
  try {
    const values = await parseLines(bytes, job);
    const only = values.length === 1 ? values[0] : undefined;
    if (!Array.isArray(only) || !isObject(only[0])) return { value: values };
    document = { value: only };
  } catch (error) {
    document = error instanceof FileError && error.line === 1 ? await parseDocument(bytes, job) : undefined;
    if (!document) throw error;
  }
  job.note('read as one JSON value');
  return document;
}
