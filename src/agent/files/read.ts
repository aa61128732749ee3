import { basename, extname } from 'node:path';
import type { Steps } from '../../protocol/steps.js';
import { MOST_MEGABYTES, readBytes, removeCodeFence, withoutEndMark } from './bytes.js';
import { readTable } from './csv/index.js';
import { checkHeap, explainLimit } from './heap.js';
import { FileError, type Job, type Work } from './job.js';
import { readJson } from './json/index.js';
import { holdsVariables, readVariables } from './restore.js';
import { toUtf8 } from './text.js';

type FormatReader = (bytes: Buffer, job: Job) => Work<{ value: unknown }>;

const READERS: Record<string, FormatReader> = {
  json: readJson,
  jsonl: (bytes, job) => readJson(bytes, job, true),
  csv: (bytes, job) => readTable(bytes, job, ','),
  table: readTable,
  tsv: (bytes, job) => readTable(bytes, job, '\t'),
};

const EXTENSIONS: [RegExp, string][] = [
  [/^\.(jsonl|ndjson)$/i, 'jsonl'],
  [/^\.(jsonc?|geojson)$/i, 'json'],
  [/^\.csv$/i, 'csv'],
  [/^\.(tsv|tab)$/i, 'tsv'],
  [/^\.objscope$/i, 'objscope'],
];

/** The data format that a file's name stands for, if any. */
export function dataFormatOf(path: string): string | undefined {
  return EXTENSIONS.find(([pattern]) => pattern.test(extname(path)))?.[1];
}

function guessFormat(path: string, bytes: Buffer, job: Job): string {
  const head = bytes.toString('latin1', 0, 1024);
  const isJson = /^\s*(\{\s*["}]|\[\s*([[\]{"]|(-?[\d.]+|true|false|null|NaN|-?Infinity)\s*[,\]]))/.test(head);
  if (!isJson && /^(:[a-z]+ |(const|let|var) [\w$]+ ?=)/m.test(head)) {
    throw new FileError(
      'this looks like code, which is run only from a .js or .ts file. Give --format session to run it, or --format csv',
    );
  }
  if (!isJson && !/^(\.txt|\.dat|)$/i.test(extname(path))) {
    throw new FileError('this is not named as JSON, JSON Lines, CSV, TSV or a module. Give --format if it is one');
  }
  job.note(isJson ? 'read as JSON' : 'read as a table');
  return isJson ? 'json' : 'table';
}

/** A file holds one value, or it was written by `:save` and holds variables. */
export interface Contents {
  value?: unknown;
  variables?: Map<string, unknown>;
}

function* parseFile(path: string, job: Job): Work<Contents> {
  const format = job.overrides.format ?? dataFormatOf(path);
  const file = yield* readBytes(path, format === 'objscope' ? MOST_MEGABYTES.variables : MOST_MEGABYTES.text);
  if (format ? format === 'objscope' : holdsVariables(file)) return { variables: yield* readVariables(file, job) };
  const bytes = withoutEndMark(yield* toUtf8(file, job));
  removeCodeFence(bytes, job);
  const read = READERS[format ?? guessFormat(path, bytes, job)] as FormatReader;
  return yield* read(bytes, job);
}

/** What a data file holds. Throws a FileError. */
export function* readValue(path: string, job: Job): Steps<Contents> {
  const work: Iterator<number, Contents> = parseFile(path, job);
  const name = basename(path);
  try {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      checkHeap();
      yield { progress: `Loading ${name} ${Math.floor(step.value * 100)}%` };
    }
  } catch (error) {
    throw explainLimit(error);
  } finally {
    work.return?.();
  }
}
