import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createReader } from '../../src/agent/signatures/index.js';
import { finishNow } from '../../src/connect/local.js';
import { makeHome } from '../support/home.js';

/** Writes the files and requires the first. */
export function requireFirst(files) {
  const home = makeHome(files);
  return { home, exports: createRequire(import.meta.url)(join(home, Object.keys(files)[0])) };
}

/** Asks a new reader, and asks again once what it lacked is read. */
function ask(question) {
  const reader = createReader({ packages: true });
  question(reader);
  finishNow(reader.loaded());
  return { ...question(reader), notes: reader.notes };
}

export function infoOf(fn) {
  const info = ask((reader) => reader.functionInfo(fn));
  const texts = info.signatures.map(({ text }) => text);
  return { ...info, location: info.locate(), texts, description: info.docs[0]?.description };
}

export function attributeOf(receiver, key, holder = receiver) {
  const { type, doc } = ask((reader) => reader.attributeInfo({ key, holder, receiver }));
  return [type, doc?.description];
}
