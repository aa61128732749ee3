import { types } from 'node:util';
import { flagsOf, intrinsic } from '../intrinsics.js';
import { linesOf, PREVIEW_WIDTH, valueSlot } from '../slots.js';
import { extraKeys } from './list.js';
import { cutText, linesOfString, previewPrimitive } from './primitive.js';
import type { Viewer } from './viewer.js';

// Objects that stand for one simple value.

const LONGEST_LISTED_STRING = 100_000;

function copyOf(date: object): Date {
  return new Date(Date.prototype.getTime.call(date));
}

export const dateViewer: Viewer = {
  kind: 'date',
  matches: types.isDate,
  preview: (date) => copyOf(date).toJSON() ?? 'Invalid Date',
  open(date, inspection) {
    const copy = copyOf(date);
    const local = copy.toString().replace(/ \(.*/, '');
    return {
      text: linesOf([copy.toJSON() ? `${copy.toJSON()}   ${local}` : local]),
      isData: true,
      internals: () => [
        valueSlot(inspection, '[[Time]]', copy.getTime(), { pathFrom: (parent) => `${parent}.getTime()` }),
      ],
    };
  },
};

function patternText(pattern: object, width: number): string {
  return `/${cutText(intrinsic(RegExp.prototype, 'source', pattern), width)}/${flagsOf(pattern)}`;
}

export const regExpViewer: Viewer = {
  kind: 'regexp',
  matches: types.isRegExp,
  preview: (pattern, { width }) => patternText(pattern, width - 4),
  open: (pattern) => ({ text: linesOf([patternText(pattern, PREVIEW_WIDTH * 10)]), isData: true }),
};

function unbox(boxed: object): unknown {
  if (types.isStringObject(boxed)) return String.prototype.valueOf.call(boxed);
  if (types.isNumberObject(boxed)) return Number.prototype.valueOf.call(boxed);
  if (types.isBooleanObject(boxed)) return Boolean.prototype.valueOf.call(boxed);
  return types.isSymbolObject(boxed) ? Symbol.prototype.valueOf.call(boxed) : BigInt.prototype.valueOf.call(boxed);
}

export const boxedViewer: Viewer = {
  kind: 'boxed',
  matches: types.isBoxedPrimitive,
  preview: (boxed, { type, width }) => `[${type}: ${previewPrimitive(unbox(boxed), width - type.length - 4)}]`,
  open(boxed, inspection) {
    const value = unbox(boxed);
    const internals = () => [
      valueSlot(inspection, '[[Value]]', value, { pathFrom: (parent) => `${parent}.valueOf()` }),
    ];
    if (typeof value !== 'string') return { internals, isData: true };
    const keys = value.length > LONGEST_LISTED_STRING ? ['length'] : extraKeys(boxed, value.length, inspection);
    return { internals, keys, isData: true, text: value.length > PREVIEW_WIDTH ? linesOfString(value) : undefined };
  },
};
