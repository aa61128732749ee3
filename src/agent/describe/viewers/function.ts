import { types } from 'node:util';
import { host } from '../../../host.js';
import { formatLocation } from '../../../text/path.js';
import { boundParts, type ClosureScope, closureOf, generatorParts, variableNames } from '../../inspector/functions.js';
import {
  type Callable,
  functionName,
  isCallable,
  isClassSyntax,
  isNative,
  ownValue,
  sourceText,
} from '../../inspector/reflect.js';
import type { ScriptPosition } from '../../inspector/scripts.js';
import { hasInspector } from '../../inspector/session.js';
import { linesOfFile, originalLocation } from '../../signatures/index.js';
import { instancePrototype, isClass, nameOfFunction } from '../chain.js';
import type { Inspection } from '../inspection.js';
import { factSlot, valueSlot } from '../slots.js';
import type { Slot } from '../view.js';
import { cutText } from './primitive.js';
import type { Parts, Viewer } from './viewer.js';

/** Every function may have these. */
export const FUNCTION_KEYS = ['length', 'name', 'prototype', 'arguments', 'caller'];

function formOf(fn: Callable): string {
  if (isClassSyntax(fn)) return 'class';
  if (isNative(fn)) return 'native function';
  if (types.isGeneratorFunction(fn)) return 'generator function';
  const start = sourceText(fn).slice(0, 200);
  if (instancePrototype(fn) || /^async\s+function\b/.test(start)) return 'function';
  return /^(async\s*)?(\(|[\p{ID_Continue}$]+\s*=>)/u.test(start) ? 'arrow function' : 'method';
}

function internalsOf(fn: Callable, inspection: Inspection): Slot[] {
  const bound = boundParts(fn);
  if (bound) {
    return [
      factSlot(inspection, '[[Kind]]', 'bound function'),
      valueSlot(inspection, '[[TargetFunction]]', bound.target),
      valueSlot(inspection, '[[BoundThis]]', bound.receiver),
      ...bound.args.map((argument, index) => valueSlot(inspection, `[[BoundArgs]][${index}]`, argument)),
    ];
  }
  const scopes = closureOf(fn);
  if (!scopes && hasInspector()) inspection.note('its closure cannot be read without running code');
  const kind = factSlot(inspection, '[[Kind]]', `${types.isAsyncFunction(fn) ? 'async ' : ''}${formOf(fn)}`);
  return [kind, ...variableSlots(scopes ?? [], fn, inspection)];
}

function openFunction(fn: Callable, inspection: Inspection): Parts {
  return { routineKeys: FUNCTION_KEYS, isData: true, internals: () => internalsOf(fn, inspection) };
}

export const functionViewer: Viewer<Callable> = {
  kind: 'function',
  matches: isCallable,
  preview(fn) {
    const type = `${types.isAsyncFunction(fn) ? 'Async' : ''}${types.isGeneratorFunction(fn) ? 'Generator' : ''}Function`;
    return functionName(fn) ? `[${type}: ${nameOfFunction(fn)}]` : `[${type} (anonymous)]`;
  },
  open: openFunction,
};

export const classViewer: Viewer<Callable> = {
  kind: 'class',
  matches: isClass,
  preview(type) {
    const base = Reflect.getPrototypeOf(type);
    return `[class ${nameOfFunction(type)}${isClass(base) ? ` extends ${nameOfFunction(base)}` : ''}]`;
  },
  open: openFunction,
};

const LONGEST_SEARCHED_SOURCE = 100_000;

/**
 * The variables that a function can see, an inner one hiding an outer. V8 shares a scope among all the functions made
 * in it, so those that this one never names come last, flagged.
 */
function variableSlots(scopes: ClosureScope[], fn: Callable | undefined, inspection: Inspection): Slot[] {
  const source = fn && sourceText(fn);
  const words = source && source.length <= LONGEST_SEARCHED_SOURCE && new Set(source.match(/[\p{ID_Continue}$]+/gu));
  const slots = new Map<string, Slot>();
  for (const scope of scopes) {
    for (const name of variableNames(scope).filter((name) => !slots.has(name))) {
      const kind = scope.kind === 'Local' ? 'local' : 'closure';
      const flags = words && !words.has(name) ? [kind, 'unused'] : [kind];
      slots.set(name, valueSlot(inspection, name, ownValue(scope.variables, name), { flags }));
    }
  }
  return [...slots.values()].sort((a, b) => a.flags.length - b.flags.length);
}

function whereSuspended({ script, line, column }: ScriptPosition): string {
  const location = originalLocation(script.url, line + 1, column + 1);
  const code = linesOfFile(location.file)?.[location.line - 1]?.trim();
  return `${formatLocation(location)}${code ? `  ${cutText(code, 100)}` : ''}`;
}

export const generatorViewer: Viewer = {
  kind: 'generator',
  matches: types.isGeneratorObject,
  preview(generator, { type, isDeep, inspection }) {
    const parts = isDeep ? undefined : inspection.whileTimeLasts(() => generatorParts(generator));
    if (!parts) return `${type} {…}`;
    return `${type} { <${parts.state}>${isCallable(parts.fn) ? ` ${nameOfFunction(parts.fn)}` : ''} }`;
  },
  open: (generator, inspection) => ({
    isData: true,
    internals() {
      const parts = generatorParts(generator);
      if (!parts) {
        inspection.note('its state cannot be read');
        return [];
      }
      const { state, fn, receiver, position, scopes } = parts;
      return [
        factSlot(inspection, '[[State]]', state),
        valueSlot(inspection, '[[Function]]', fn),
        ...(receiver === undefined || receiver === host ? [] : [valueSlot(inspection, '[[This]]', receiver)]),
        ...(position && state === 'suspended' ? [factSlot(inspection, '[[At]]', whereSuspended(position))] : []),
        ...variableSlots(scopes, isCallable(fn) ? fn : undefined, inspection),
      ];
    },
  }),
};
