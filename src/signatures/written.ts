import { type Callable, sourceText } from '../engine/reflect.js';
import type { Location } from '../report.js';
import { commentsAbove } from './comment-above.js';
import { shapesFromJsDoc } from './from-jsdoc.js';
import { parseFunction } from './from-source.js';
import { type Place, placeOf } from './place.js';
import type { Shape } from './shape.js';

/** What the author wrote in and above a function. */
export interface Written {
  shapes: Shape[];
  location: Location | undefined;
  /** A class's own comment, apart from its constructor's. */
  classComment?: string | undefined;
  problem?: string | undefined;
}

function fromComments(fn: Callable, { text, start, anchor: mapped }: Place): Omit<Written, 'location'> {
  const { shape, anchor } = parseFunction(fn);
  const above = text ? commentsAbove(text.content, start) : [];
  if (!shape.isConstructor) return { shapes: shapesFromJsDoc(shape, above) };
  const source = sourceText(fn);
  const own =
    anchor > 0 && mapped === undefined ? commentsAbove(source, source.lastIndexOf('constructor', anchor)) : [];
  return { shapes: shapesFromJsDoc(shape, own.length > 0 ? own : above), classComment: above.at(-1) };
}

const known = new WeakMap<Callable, Written>();

export function writtenOf(fn: Callable): Written {
  let written = known.get(fn);
  if (!written) {
    const place = placeOf(fn);
    const found = place ? fromComments(fn, place) : { shapes: [parseFunction(fn).shape] };
    written = { ...found, location: place?.location, problem: place?.problem };
    known.set(fn, written);
  }
  return written;
}
