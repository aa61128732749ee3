import { join } from 'node:path';
import { FileError, userRealm } from '../../src/agent/files/job.ts';
import { readValue } from '../../src/agent/files/read.ts';
import { makeHome } from '../support/home.js';

/** Runs a generator to its end, and returns its result. */
export function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** The text that a writer gives, and its notes. */
export function written(writing) {
  for (let text = ''; ; ) {
    const { done, value } = writing.next();
    if (done) return { text, notes: value.notes.join('; ') };
    text += value;
  }
}

/** Saves `content` under `name` and reads it. Resolves to `{ value, notes }`, or to `{ line, cause }` on a refusal. */
export async function read(name, content, overrides = {}) {
  const notes = new Set();
  const job = { overrides, realm: userRealm(), note: (guess) => notes.add(guess) };
  try {
    const contents = finish(readValue(join(makeHome({ [name]: content }), name), job));
    return { ...contents, notes: [...notes].join('; ') };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { line: error.line, cause: error.message };
  }
}
