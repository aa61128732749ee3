import type { Findings, Snippet, Walked, WalkRequest } from '../../protocol/analysis.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import type { Preferences } from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import { quote } from '../../text/escape.js';
import { typeOf } from '../describe/index.js';
import { commaSeparated } from '../evaluate/parse.js';
import { constructorOf, isCallable, isObject, sourceText } from '../inspector/reflect.js';
import type { Workspace } from '../workspace.js';
import { Comparison, type Difference } from './comparison.js';
import { findingsOf, limitReached, snippetOf } from './findings.js';
import { type Place, pathOf, rootPlace } from './place.js';
import { Reader } from './reader.js';

const STEPS_AT_ONCE = 100;
const WIDEST_VALUE = 60;
const PATH_COLUMN = { indent: 2, widestAligned: 40, narrowestValue: 24 };
const ARROW_WIDTH = 3;

/** The source of each of the two expressions, when both are plain paths that can be evaluated again. */
function pathsIn(code: string): string[] | undefined {
  const parts = commaSeparated(code);
  const arePaths = parts?.every(
    ({ text, type }) => /^(Identifier|Member)/.test(type) && !/[(\n]|^_(?![\w$])/.test(text),
  );
  return arePaths ? parts?.map(({ text }) => text) : undefined;
}

function* rootsFor(code: string, workspace: Workspace): Steps<[Place, Place]> {
  const values = (yield* workspace.evaluate(`[${code}\n]`)).value;
  if (!Array.isArray(values) || values.length !== 2) {
    throw new Refusal(':diff takes two values with a comma between them, as in :diff before, after');
  }
  const paths = pathsIn(code);
  const pair = paths ? '' : (workspace.keepAsLast(values) ?? `[${code}]`);
  return [rootPlace(paths?.[0] ?? `${pair}[0]`, values[0]), rootPlace(paths?.[1] ?? `${pair}[1]`, values[1])];
}

function* compare(roots: [Place, Place], mostResults: number, reader: Reader): Steps<Walked<Difference>> {
  const comparison = new Comparison(roots, reader);
  const results: Difference[] = [];
  let limit: Walked<Difference>['limit'];
  for (let steps = 1; !comparison.isDone && !limit; steps++) {
    const difference = comparison.step();
    if (difference) results.push(difference);
    limit = limitReached(results.length, comparison.objects, steps, mostResults);
    if (steps % STEPS_AT_ONCE === 0) yield { progress: `Compared ${countOf(comparison.objects, 'object')}` };
  }
  return { results: results.slice(0, mostResults), objects: comparison.objects, unread: reader.unread, limit };
}

function sideOf({ step, value }: Place, width: number, preferences: Preferences): Snippet {
  const isClass = step === 'prototype' && isObject(value) && constructorOf(value);
  return isClass
    ? { kind: 'type', text: `${typeOf(Object.create(value))}.prototype` }
    : snippetOf(value, width, preferences);
}

/** Two long texts, each from just before where they part. */
function partingOf(texts: string[], width: number, kind: 'string' | 'code'): Snippet[] {
  const [a = '', b = ''] = texts;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const start = at < width / 2 ? 0 : at - Math.floor(width / 4);
  return texts.map((text) => {
    const part = text.slice(start, start + width + 1);
    return { kind, text: kind === 'string' ? quote(part) : part.replace(/\s+/g, ' '), isPart: start > 0 };
  });
}

function sidesOf({ kind, before, after }: Difference, width: number, preferences: Preferences): Snippet[] {
  if (kind !== 'changed') return [sideOf(kind === 'removed' ? before : after, width, preferences)];
  const values = [before.value, after.value];
  if (values.every((value) => typeof value === 'string')) return partingOf(values, width, 'string');
  const sides = [before, after].map((place) => sideOf(place, width, preferences));
  const lookAlike = values.every(isCallable) && sides[0]?.text === sides[1]?.text;
  return lookAlike ? partingOf(values.map(sourceText), width, 'code') : sides;
}

/** What was added, removed or changed from one value to another, in the order of their members. */
export function* diff(
  code: string,
  { mostResults, width = Infinity }: WalkRequest,
  workspace: Workspace,
): Steps<Findings> {
  const { preferences } = workspace;
  const walked = yield* compare(yield* rootsFor(code, workspace), mostResults, new Reader(preferences));
  const describe = (difference: Difference) => ({
    path: pathOf(difference.kind === 'removed' ? difference.before : difference.after),
    within(beside: number) {
      const change = difference.kind;
      const room = Math.min(WIDEST_VALUE, change === 'changed' ? Math.floor((beside - ARROW_WIDTH) / 2) : beside);
      return { change, room, values: sidesOf(difference, room, preferences), isInProxy: false };
    },
  });
  return findingsOf(walked, describe, width, PATH_COLUMN);
}
