import { types } from 'node:util';
import { type Callable, sourceText } from '../engine/reflect.js';
import { isInstalled, isTypeScript } from '../modules/paths.js';
import type { Location } from '../report.js';
import { Text } from '../text/source-text.js';
import { commentsAbove } from './comment-above.js';
import { shapesFromJsDoc } from './from-jsdoc.js';
import { anchorOf, parseFunction } from './from-source.js';
import { type Place, placeOf } from './place.js';
import { preambleOf } from './preamble.js';
import type { Shape } from './shape.js';
import { matchOutlined } from './typescript/match.js';
import type { Outlined, OutlinedAttribute } from './typescript/outline.js';
import type { Outlines } from './typescript/outlines.js';

/** What the author wrote in and above a function. */
export interface Written {
  shapes: Shape[];
  isAsync: boolean;
  isGenerator: boolean;
  location?: Location;
  /** A class's own comment, apart from its constructor's. */
  classComment?: string | undefined;
  /** The properties that a TypeScript class declares. */
  attributes?: OutlinedAttribute[] | undefined;
  /** Why a source map was not followed. */
  problem?: string | undefined;
}

function fromSource(fn: Callable): Written {
  const { shape } = parseFunction(fn);
  return { shapes: [shape], isAsync: types.isAsyncFunction(fn), isGenerator: types.isGeneratorFunction(fn) };
}

function fromComments(fn: Callable, { text, start, location }: Place): Partial<Written> {
  const { shape } = parseFunction(fn);
  if (!text && !shape.isConstructor) return {};
  const preamble = preambleOf(location.file);
  const above = text ? commentsAbove(preamble + text.content, preamble.length + start) : [];
  if (!shape.isConstructor) return { shapes: shapesFromJsDoc(shape, above) };
  const source = sourceText(fn);
  const anchor = anchorOf(fn);
  const own = anchor > 0 ? commentsAbove(source, source.lastIndexOf('constructor', anchor)) : [];
  return { shapes: shapesFromJsDoc(shape, own.length > 0 ? own : above), classComment: above.at(-1) };
}

function fromOutline(fn: Callable, { overloads, isAsync, isGenerator, members }: Outlined): Partial<Written> {
  const shapes = overloads.flatMap((overload): Shape[] => {
    const { params, returns, comment = members?.comment } = overload;
    if (returns || params.some(({ type }) => type)) return [{ ...overload, from: 'declaration' }];
    const isOpen = parseFunction(fn).shape.isOpen === true && !params.at(-1)?.rest;
    return shapesFromJsDoc({ ...overload, isOpen, from: 'source' }, comment ? [comment] : []);
  });
  const ofClass = members && { classComment: members.comment, attributes: members.attributes };
  return { ...(shapes.length > 0 && { shapes }), isAsync, isGenerator, ...ofClass };
}

/** Undefined while the outline that the answer needs is not there. */
function fromTranslation(fn: Callable, place: Place, outlines: Outlines): Partial<Written> | undefined {
  const { text, translation, unit, location } = place;
  // A package's types come from its declaration files.
  if (!text || !translation || (isInstalled(unit.file) && !isTypeScript(unit.file))) return {};
  const preamble = preambleOf(location.file);
  const whole = preamble ? new Text(preamble + text.content) : text;
  const outline = outlines.of(location.file, whole.content);
  if (!outline) return undefined;
  const entry = matchOutlined(outline, whole, preamble.length + translation.anchor, parseFunction(fn).shape);
  return entry ? fromOutline(fn, entry) : {};
}

const known = new WeakMap<Callable, Written>();

export function writtenOf(fn: Callable, outlines: Outlines): Written {
  const place = known.has(fn) ? undefined : placeOf(fn);
  if (!place) return known.get(fn) ?? fromSource(fn);
  const translated = fromTranslation(fn, place, outlines);
  const { location, unit } = place;
  const written = { ...fromSource(fn), ...fromComments(fn, place), ...translated, location, problem: unit.problem };
  // A file that could not be outlined has a note for each look, so its functions are not kept.
  if (translated && outlines.notes.length === 0) known.set(fn, written);
  return written;
}
