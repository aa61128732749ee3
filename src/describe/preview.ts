import { isObject } from '../engine/reflect.js';
import { typeOf } from './chain.js';
import { Look } from './look.js';
import { PREVIEW_WIDTH } from './slots.js';
import { previewPrimitive } from './viewers/primitive.js';
import { viewerFor } from './viewers/table.js';

const DEEPEST = 3;

function preview(value: unknown, width: number, look: Look, ancestors: unknown[]): string {
  if (!isObject(value)) return previewPrimitive(value, Math.floor(width));
  if (ancestors.includes(value)) return '[circular]';
  const type = typeOf(value);
  const isDeep = ancestors.length > DEEPEST || width < type.length + 8;
  const child = (inner: unknown, room: number): string => preview(inner, room, look, [...ancestors, value]);
  if (ancestors.length > DEEPEST + 2) return `${type} {…}`;
  try {
    return viewerFor(value).preview(value, { look, type, width: Math.floor(width), isDeep, child });
  } catch {
    return `${type} (cannot be read)`;
  }
}

/** A look at `root`, in whose members the root itself shows as circular. */
export function lookAt(root: unknown, showsPrivate = true): Look {
  return new Look(root, showsPrivate, (value, width, look) => preview(value, width, look, [root]));
}

export function summaryOf(look: Look, width: number): string {
  return preview(look.root, width, look, []);
}

/** Any value on one line of about `width` characters. */
export function previewOf(value: unknown, width = PREVIEW_WIDTH, showsPrivate = true): string {
  return summaryOf(lookAt(value, showsPrivate), width);
}
