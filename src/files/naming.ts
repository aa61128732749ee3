import { parse } from 'node:path';
import { isObject } from '../engine/reflect.js';
import { isVariableName } from '../evaluate/parse.js';
import type { Scope } from '../evaluate/scope.js';
import { isIdentifierName } from '../text/escape.js';

/** A script may declare these, but the prompt or strict code gives them another meaning. */
const SPECIAL = new Set(['_', '_error', 'arguments', 'await', 'eval', 'static', 'yield']);

interface Loaded {
  path: string;
  /** Whether this is the value that the file gave, without keeping that alive. */
  gave(value: unknown): boolean;
}

const loadedByScope = new WeakMap<Scope, Map<string, Loaded>>();

export function isUsableName(name: string): boolean {
  return isVariableName(name) && !SPECIAL.has(name);
}

function asIdentifier(text: string): string {
  const words = text.normalize().split(/[^\p{ID_Continue}$]+/u);
  const name = words.filter(Boolean).join('_') || 'data';
  return isIdentifierName(name) ? name : `_${name}`;
}

/** Who has a name: nobody, this file from an earlier load, another of the user's variables, or the language or Node. */
export function holderOf(name: string, path: string, scope: Scope): 'nobody' | 'file' | 'variable' | 'built-in' {
  const reading = scope.variables().find((variable) => variable.name === name)?.reading;
  if (!reading) return !isUsableName(name) || scope.names().includes(name) ? 'built-in' : 'nobody';
  const loaded = loadedByScope.get(scope)?.get(name);
  return loaded?.path === path && reading.state === 'value' && loaded.gave(reading.value) ? 'file' : 'variable';
}

/** The name that a file suggests, and the nearest one to it that nothing else has. */
export function nameFor(path: string, scope: Scope): { wanted: string; free: string } {
  const { name: stem, base } = parse(path);
  const [wanted, withExtension] = [asIdentifier(stem), asIdentifier(base)];
  const isFree = (name: string): boolean => ['nobody', 'file'].includes(holderOf(name, path, scope));
  let free = isFree(wanted) ? wanted : withExtension;
  for (let count = 2; !isFree(free); count++) free = `${withExtension}_${count}`;
  return { wanted, free };
}

function recognizerOf(value: unknown): Loaded['gave'] {
  if (!isObject(value)) return Object.is.bind(undefined, value);
  const reference = new WeakRef(value);
  return (other) => isObject(other) && reference.deref() === other;
}

/** Stores a file's value, and remembers that loading the file again may replace it. */
export function store(name: string, value: unknown, path: string, scope: Scope): void {
  scope.define(name, value);
  const loaded = loadedByScope.get(scope) ?? new Map<string, Loaded>();
  loadedByScope.set(scope, loaded.set(name, { path, gave: recognizerOf(value) }));
}
