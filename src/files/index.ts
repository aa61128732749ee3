import { extname } from 'node:path';
import { readBytes, removeCodeFence, withoutEndMark } from './bytes.js';
import { toUtf8 } from './encoding.js';
import { FileError, type Job, type Overrides } from './job.js';

/** The value comes boxed, since a promise would call its `then`. */
type Reader = (bytes: Buffer, job: Job) => Promise<{ value: unknown }>;

const READERS: Record<string, Reader> = {
  json: async (bytes, job) => (await import('./json/index.js')).readJson(bytes, job),
  jsonl: async (bytes, job) => (await import('./json/index.js')).readJsonLines(bytes, job),
  csv: async (bytes, job) => (await import('./csv/index.js')).readTable(bytes, job, ','),
  tsv: async (bytes, job) => (await import('./csv/index.js')).readTable(bytes, job, '\t'),
};

const EXTENSIONS: [RegExp, string][] = [
  [/^\.(jsonl|ndjson)$/i, 'jsonl'],
  [/^\.(jsonc?|geojson)$/i, 'json'],
  [/^\.csv$/i, 'csv'],
  [/^\.(tsv|tab)$/i, 'tsv'],
];

function guessFormat(path: string, bytes: Buffer, job: Job): string {
  const isJson = /^\s*(\{\s*["}]|\[\s*([[\]{"]|-?[\d.]+\s*[,\]]))/.test(bytes.toString('latin1', 0, 1024));
  if (!isJson && !/^(\.txt|\.dat|)$/i.test(extname(path))) {
    throw new FileError('this is not named as JSON, JSON Lines, CSV, TSV or a module. Give --format if it is one');
  }
  job.note(isJson ? 'read as JSON' : 'read as a table');
  return isJson ? 'json' : 'csv';
}

export function isModule(path: string, { format }: Overrides): boolean {
  return format === undefined && /^\.[cm]?[jt]s$/i.test(extname(path));
}

/** The value that a data file holds. Rejects with a FileError. */
export async function readValue(path: string, job: Job): Promise<{ value: unknown }> {
  const bytes = withoutEndMark(toUtf8(await readBytes(path, job), job));
  removeCodeFence(bytes, job);
  const format = job.overrides.format ?? EXTENSIONS.find(([pattern]) => pattern.test(extname(path)))?.[1];
  const read = READERS[format ?? guessFormat(path, bytes, job)] as Reader;
  return read(bytes, job);
}
