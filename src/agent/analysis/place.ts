import { type Key, keyPath, prototypePath } from '../describe/keys.js';
import { mapEntryPath } from '../describe/viewers/collection.js';
import { innermostTarget } from '../inspector/containers.js';
import { prototypesOf } from '../inspector/reflect.js';

/** How a place is reached from its parent. */
export type Step =
  'root' | 'variable' | 'property' | 'element' | 'private' | 'map-value' | 'map-key' | 'set-value' | 'prototype';

/** A value, and the way to it. Making one is cheap: its path is spelled only when it is shown. */
export interface Place {
  readonly parent: Place | undefined;
  readonly step: Step;
  /** The root's expression, a variable's or member's name, or a Map's key. */
  readonly key: unknown;
  /** The position in a list, Map or Set. For a property, how many prototypes up it stands. */
  readonly index: number;
  readonly value: unknown;
}

export function placeOf(parent: Place | undefined, step: Step, key: unknown, index: number, value: unknown): Place {
  return { parent, step, key, index, value };
}

export function rootPlace(expression: string, value: unknown): Place {
  return placeOf(undefined, 'root', expression, 0, value);
}

function extend(path: string, { parent, step, key, index }: Place): string {
  switch (step) {
    case 'root':
    case 'variable':
      return key as string;
    case 'property': {
      const object = innermostTarget(parent?.value as object) as object;
      return keyPath(path, key as Key, prototypesOf(object)[index - 1] ?? object, index);
    }
    case 'element':
      return `${path}[${index}]`;
    case 'private':
      return `${path}.${key}`;
    case 'map-value':
      return mapEntryPath(path, key, index);
    case 'map-key':
      return `[...${path}.keys()][${index}]`;
    case 'set-value':
      return `[...${path}][${index}]`;
    case 'prototype':
      return prototypePath(path, 1);
  }
}

/** The expression that evaluates to a place's value. */
export function pathOf(place: Place): string {
  const steps: Place[] = [];
  for (let step: Place | undefined = place; step; step = step.parent) steps.push(step);
  return steps.reduceRight(extend, '');
}
