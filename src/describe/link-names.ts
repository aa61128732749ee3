import { basename } from 'node:path';
import { types } from 'node:util';
import { makerName } from '../engine/class-name.js';
import { isNative } from '../engine/reflect.js';
import { type Location, PLAIN_PROTOTYPE } from '../report.js';
import { locationOf } from '../signatures/index.js';
import { escapeControls } from '../text/escape.js';
import { chainOf } from './chain.js';
import type { Link } from './view.js';

export function locationOfLink({ type, prototype }: Link): Location | undefined {
  const fn = type ?? (typeof prototype === 'function' ? (prototype as () => unknown) : undefined);
  return fn && !isNative(fn) ? locationOf(fn) : undefined;
}

/** `http.Server` extends `net.Server`, and members must say which of the two they come from. */
function qualified(link: Link): string {
  const location = locationOfLink(link);
  if (!location) return link.name;
  const module = /^node:([a-z]\w*)$/.exec(location.file)?.[1];
  return module
    ? `${module}.${link.name}`
    : `${link.name} (${escapeControls(basename(location.file))}:${location.line})`;
}

/** A value's chain with the best names that can be had, at some cost: for the value on view, and not for previews. */
export function namedChainOf(value: object): Link[] {
  const chain = chainOf(value);
  const firstNamed = (name: string): number => chain.findIndex((link) => link.name === name);
  return chain.map((link, index) => {
    if (link.name !== PLAIN_PROTOTYPE) return firstNamed(link.name) < index ? { ...link, name: qualified(link) } : link;
    // `Dog.prototype = Object.create(Animal.prototype)` leaves no property that names Dog.
    const maker = index === 0 && chain.length > 1 && !types.isGeneratorObject(value) && makerName(value);
    return maker && firstNamed(maker) < 0 ? { ...link, name: escapeControls(maker) } : link;
  });
}
