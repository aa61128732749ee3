import {
  closeSync,
  fchmodSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Saved, SaveRequest, SaveTarget } from '../../../protocol/files.js';
import { Refusal, type Steps } from '../../../protocol/steps.js';
import { rootPlace } from '../../analysis/place.js';
import type { Workspace } from '../../workspace.js';
import { explaining, MOST_MEGABYTES } from '../bytes.js';
import { checkHeap, explainLimit } from '../heap.js';
import { FileError, refusalFor } from '../job.js';
import { dataFormatOf } from '../read.js';
import { pathIn } from '../request.js';
import { PIECE_BYTES } from '../text.js';
import { variablesMatching } from '../variables.js';
import { writeJson, writeJsonLines, writeTable } from './data.js';
import type { Writing } from './json.js';
import { writeVariables } from './variables.js';

const EXISTS = 'the file exists. Give --force to replace it';

/** The file to write, which for a link is the one it leads to, and the permissions that it has now. */
function targetOf(path: string, mayReplace: boolean): { file: string; mode?: number } {
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) throw new FileError('no such folder');
  if (!lstatSync(path, { throwIfNoEntry: false })) return { file: path };
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile())
    throw new FileError(`this is ${stats.isDirectory() ? 'a folder' : 'a pipe or a device'}, not a file`);
  if (!mayReplace) throw new FileError(EXISTS);
  return stats ? { file: realpathSync(path), mode: stats.mode & 0o777 } : { file: path };
}

/** A rename would replace a file that has appeared in the meantime. A link refuses to, where there are links. */
function moveWithoutReplacing(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    if (lstatSync(to, { throwIfNoEntry: false })) throw new FileError(EXISTS);
    renameSync(from, to);
  }
}

/** Writes the pieces to an open file, and pauses after each. */
function* writeTo(
  descriptor: number,
  writing: Writing,
  name: string,
  mostMegabytes: number,
): Steps<Omit<Saved, 'file'>> {
  let [text, bytes, pause] = ['', 0, { progress: `Saving ${name}` }];
  for (; ; yield pause) {
    const step = writing.next();
    if (!step.done) text += step.value;
    if (!step.done && text.length < PIECE_BYTES) continue;
    const buffer = Buffer.from(text);
    for (let at = 0; at < buffer.length; ) at += explaining(() => writeSync(descriptor, buffer, at));
    [text, bytes] = ['', bytes + buffer.length];
    if (bytes > mostMegabytes * 1e6) throw new FileError(`it would be over the ${mostMegabytes} MB that :load reads`);
    if (step.done) return { ...step.value, bytes };
    checkHeap();
    pause = { progress: `Saving ${name} ${Math.floor(bytes / 1e6)} MB` };
  }
}

/** Writes beside the file and then moves that into place, so that the file is always either the old or the new one. */
function* writeAtomically<Result>(
  path: string,
  mayReplace: boolean,
  write: (descriptor: number) => Steps<Result>,
): Steps<Result> {
  const { file, mode } = explaining(() => targetOf(path, mayReplace));
  const temporary = join(dirname(file), `.objscope-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = explaining(() => openSync(temporary, 'wx', mode));
  let result: Result;
  try {
    try {
      result = yield* write(descriptor);
      if (mode !== undefined) explaining(() => fchmodSync(descriptor, mode));
      explaining(() => fsyncSync(descriptor));
    } finally {
      closeSync(descriptor);
    }
    explaining(() => (mayReplace ? renameSync : moveWithoutReplacing)(temporary, file));
  } finally {
    rmSync(temporary, { force: true });
  }
  return result;
}

function writingFor(format: string, { patterns, subject, isRaw }: SaveRequest, workspace: Workspace): Writing {
  if (!subject) {
    const variables = variablesMatching(patterns, workspace.scope);
    if (variables.length === 0) throw new Refusal('There are no variables to save');
    return writeVariables(variables);
  }
  const root = rootPlace(subject.name ?? '_', workspace.valueOf(subject));
  const { trusted } = workspace.preferences;
  if (format === 'json') return writeJson(root, trusted);
  if (format === 'jsonl') return writeJsonLines(root, trusted);
  return writeTable(root, format === 'csv' ? ',' : '\t', isRaw, trusted);
}

/** Throws a Refusal unless the file can be written. */
export function formatToSave({ path, mayReplace }: SaveTarget): string {
  const given = pathIn(path);
  const format = dataFormatOf(given);
  if (!format)
    throw new Refusal(`${given}: end the name in .csv, .tsv, .json or .jsonl, or in .objscope for your variables`);
  try {
    explaining(() => targetOf(resolve(given), mayReplace));
  } catch (error) {
    throw refusalFor(given, error);
  }
  return format;
}

export function* save(request: SaveRequest, workspace: Workspace): Steps<Saved> {
  const given = pathIn(request.path);
  const [path, format] = [resolve(given), formatToSave(request)];
  const writing = writingFor(format, request, workspace);
  const most = format === 'objscope' ? MOST_MEGABYTES.variables : Infinity;
  try {
    const saved = yield* writeAtomically(path, request.mayReplace, (file) =>
      writeTo(file, writing, basename(path), most),
    );
    if (format !== 'objscope' && saved.bytes > MOST_MEGABYTES.text * 1e6)
      saved.notes.push(`:load reads only ${MOST_MEGABYTES.text} MB`);
    return { file: given, ...saved };
  } catch (error) {
    throw refusalFor(given, explainLimit(error));
  }
}
