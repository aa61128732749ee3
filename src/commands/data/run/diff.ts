import { type ArrayExpression, parseExpressionAt } from 'acorn';
import { typeOf } from '../../../describe/index.js';
import { constructorOf, isCallable, isObject, sourceText } from '../../../engine/reflect.js';
import { formatCount } from '../../../text/count.js';
import { quote } from '../../../text/escape.js';
import { highlightLine } from '../../../text/highlight.js';
import { type Row, type Style, span, textOf } from '../../../text/row.js';
import { truncate } from '../../../text/width.js';
import type { Difference } from '../../../workspace/diff/comparison.js';
import { diff } from '../../../workspace/diff/index.js';
import { type Place, pathOf, rootPlace } from '../../../workspace/place.js';
import { type Call, CommandError, type Session, type Settings } from '../../command.js';
import { keepAsLast } from '../../last.js';
import { closingRows, limitIn, pathRows, previewRow, walk } from './walking.js';

const WIDEST_VALUE = 60;
const PATH_COLUMN = { widestAligned: 40, narrowestValue: 24 };
const KINDS: Record<Difference['kind'], { sign: string; style: Style; word: string }> = {
  changed: { sign: '~', style: 'type', word: 'changed' },
  added: { sign: '+', style: 'string', word: 'added' },
  removed: { sign: '-', style: 'error', word: 'removed' },
  unknown: { sign: '?', style: 'warning', word: 'could not be compared' },
};

/** The source of each of the two expressions, when both are plain paths that can be evaluated again. */
function pathsIn(list: string): string[] | undefined {
  try {
    const options = { ecmaVersion: 'latest', checkPrivateFields: false } as const;
    const { elements } = parseExpressionAt(list, 0, options) as ArrayExpression;
    const sources = elements.map((node) =>
      node && /^(Identifier|Member)/.test(node.type) ? list.slice(node.start, node.end) : '(',
    );
    return sources.some((source) => /[(\n]|^_(?![\w$])/.test(source)) ? undefined : sources;
  } catch {
    return undefined;
  }
}

async function rootsFor(call: Call): Promise<[Place, Place]> {
  const list = `[${call.text.replace(/;$/, '')}\n]`;
  const values = (await call.subject(list)).value;
  if (!Array.isArray(values) || values.length !== 2) {
    throw new CommandError(':diff takes two values with a comma between them, as in :diff before, after');
  }
  const paths = pathsIn(list);
  const pair = paths ? '' : (keepAsLast(call.session, values) ?? `[${call.text}]`);
  return [rootPlace(paths?.[0] ?? `${pair}[0]`, values[0]), rootPlace(paths?.[1] ?? `${pair}[1]`, values[1])];
}

function valueRow({ step, value }: Place, width: number, settings: Settings): Row {
  const isClass = step === 'prototype' && isObject(value) && constructorOf(value);
  return isClass ? [span(`${typeOf(Object.create(value))}.prototype`, 'type')] : previewRow(value, width, settings);
}

/** Two long texts, each from just before where they part. */
function partingRows(texts: string[], width: number, show: (part: string) => Row): Row[] {
  const [a = '', b = ''] = texts;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const start = at < width / 2 ? 0 : at - Math.floor(width / 4);
  return texts.map((text) => [span(start > 0 ? '…' : '', 'dim'), ...show(text.slice(start, start + width + 1))]);
}

function changeRows({ before, after }: Difference, width: number, settings: Settings): Row[] {
  const values = [before.value, after.value];
  if (values.every((value) => typeof value === 'string')) {
    return partingRows(values as string[], width, (part) => [span(quote(part), 'string')]);
  }
  const rows = [before, after].map((place) => valueRow(place, width, settings));
  if (!values.every(isCallable) || textOf(rows[0] as Row) !== textOf(rows[1] as Row)) return rows;
  return partingRows(values.map(sourceText), width, (part) => highlightLine(part.replace(/\s+/g, ' ')));
}

function valuesRow(difference: Difference, room: number, settings: Settings): Row {
  const { kind, before, after } = difference;
  if (kind !== 'changed')
    return truncate(valueRow(kind === 'removed' ? before : after, Math.min(room, WIDEST_VALUE), settings), room);
  const width = Math.min(WIDEST_VALUE, Math.floor((room - 3) / 2));
  const [was = [], is = []] = changeRows(difference, width, settings).map((row) => truncate(row, width));
  return [...was, span(' → ', 'dim'), ...is];
}

function differenceRows(differences: Difference[], { terminal, settings }: Session): Row[] {
  const results = differences.map((difference) => {
    const { kind, before, after } = difference;
    const sign = span(`${KINDS[kind].sign} `, KINDS[kind].style);
    const path = [sign, span(pathOf(kind === 'removed' ? before : after), 'strong')];
    return { path, valueIn: (room: number) => valuesRow(difference, room, settings) };
  });
  return pathRows(results, terminal.columns, PATH_COLUMN);
}

export async function showDifferences(call: Call): Promise<void> {
  const { terminal } = call.session;
  // A wrong --limit is refused before any code runs.
  limitIn(call);
  const [before, after] = await rootsFor(call);
  const outcome = await walk(call, 'Compared', (walking) => diff(before, after, walking));
  const counts = Object.entries(KINDS).flatMap(([kind, { word }]) => {
    const count = outcome.results.filter((difference) => difference.kind === kind).length;
    return count > 0 ? [`${formatCount(count)} ${word}`] : [];
  });
  const closing = closingRows(counts.join(', ') || 'No differences', outcome, terminal.columns);
  terminal.write([...differenceRows(outcome.results, call.session), ...closing]);
}
