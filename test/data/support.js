import { join } from 'node:path';
import { readValue } from '../../src/files/index.ts';
import { userRealm } from '../../src/files/user-realm.ts';
import { makeHome } from '../support/home.js';

/** Saves `content` under `name` and reads it. Resolves to `{ value, notes }`, or to `{ line, cause }` on a refusal. */
export async function read(name, content, overrides = {}) {
  const notes = new Set();
  const job = { overrides, realm: userRealm(), note: (guess) => notes.add(guess), advance: async () => {} };
  try {
    const { value } = await readValue(join(makeHome({ [name]: content }), name), job);
    return { value, notes: [...notes].join('; ') };
  } catch (error) {
    return { line: error.line, cause: error.message };
  }
}
