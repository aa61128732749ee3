import { constructorOf, functionName, isCallable, ownValue } from '../../../engine/reflect.js';
import type { Graph } from '../graph.js';
import { chainOf, ownEntries } from './keys.js';

// An object that no export leads to is known by its members, and by its class's name where that helps.

interface Outline {
  /** Every key it answers to. */
  keys: Set<string>;
  /** The public methods of the nearest links that have any: what a fitting shape must explain. */
  methods: string[];
}

const FEWEST_TELLING_METHODS = 3;
/** A name counts as much as this many members. */
const WEIGHT_OF_NAME = 8;

function outlineOf(subject: object): Outline {
  const outline: Outline = { keys: new Set(), methods: [] };
  for (const link of chainOf(subject)) {
    const entries = ownEntries(link);
    for (const [key] of entries) outline.keys.add(key);
    if (outline.methods.length >= FEWEST_TELLING_METHODS) continue;
    for (const [key, value] of entries) {
      if (isCallable(value) && key !== 'constructor' && !key.startsWith('_')) outline.methods.push(key);
    }
  }
  return outline;
}

/** The name of the class whose prototype this is. */
export function classNameOf(prototype: object): string | undefined {
  const owner = constructorOf(prototype);
  const tag = ownValue(prototype, Symbol.toStringTag);
  // Iterators and generators have a tag, such as 'Array Iterator', and no named class.
  return (owner && functionName(owner)) || (typeof tag === 'string' ? tag.replaceAll(' ', '') : undefined);
}

/** How well a shape fits. Zero or less when it does not. */
function scoreOf(graph: Graph, shape: number, live: Outline, isNamesake: boolean): number {
  const { methods, others } = graph.members(shape);
  const promised = Object.keys(methods);
  const kept = promised.filter((key) => live.keys.has(key)).length;
  const explained = live.methods.filter((key) => Object.hasOwn(methods, key) || Object.hasOwn(others, key)).length;
  const keptShare = promised.length > 0 ? kept / promised.length : 0;
  const explainedShare = live.methods.length > 0 ? explained / live.methods.length : 0;
  const fits = isNamesake
    ? keptShare >= 0.75 || explainedShare >= 0.5
    : (keptShare >= 0.75 && explainedShare >= 0.4 && explained >= FEWEST_TELLING_METHODS) ||
      (keptShare === 1 && explainedShare === 1 && kept >= 2);
  if (!fits) return 0;
  const present = kept + Object.keys(others).filter((key) => live.keys.has(key)).length;
  return Math.max(1, present - (promised.length - kept)) + (isNamesake ? WEIGHT_OF_NAME : 0);
}

/** The shapes that fit an object best: none when nothing fits well, and several when they tie. */
export function bestFits(graph: Graph, subject: object, { byNameOnly }: { byNameOnly: boolean }): number[] {
  const name = classNameOf(subject);
  let live: Outline | undefined;
  let best: number[] = [];
  let bestScore = 1;
  graph.shapes.forEach((shape, index) => {
    const isNamesake = name !== undefined && shape.name === name;
    if (byNameOnly && !isNamesake) return;
    live ??= outlineOf(subject);
    const score = scoreOf(graph, index, live, isNamesake);
    if (score > bestScore) [best, bestScore] = [[], score];
    if (score === bestScore) best.push(index);
  });
  // A type with no name that ties with a named one is mostly that one again, with something mixed in.
  const named = best.filter((index) => graph.shapes[index]?.name);
  return named.length > 0 ? named : best;
}
