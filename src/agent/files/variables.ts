import { parse } from 'node:path';
import type { Cleared } from '../../protocol/files.js';
import { Refusal } from '../../protocol/steps.js';
import { isIdentifierName } from '../../text/escape.js';
import { regExpIn, wildcardPattern } from '../../text/pattern.js';
import { isVariableName } from '../evaluate/parse.js';
import type { Scope, Variable } from '../evaluate/scope.js';
import { collectGarbage } from '../inspector/instances.js';
import { isObject } from '../inspector/reflect.js';
import type { Workspace } from '../workspace.js';
import { isUnnamedPipe, STANDARD_INPUT } from './bytes.js';
import { FileError } from './job.js';

/** A script may declare these, but the prompt or strict code gives them another meaning. */
const SPECIAL = new Set(['_', '_error', 'arguments', 'await', 'eval', 'static', 'yield']);

interface LoadedVariable {
  path: string;
  /** Whether this is the value that the file gave, without keeping that alive. */
  gave(value: unknown): boolean;
}

const loadedByScope = new WeakMap<Scope, Map<string, LoadedVariable>>();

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
  const { name: stem, base } = parse(isUnnamedPipe(path) && path !== STANDARD_INPUT ? 'data' : path);
  const [wanted, withExtension] = [asIdentifier(stem), asIdentifier(base)];
  const isFree = (name: string): boolean => ['nobody', 'file'].includes(holderOf(name, path, scope));
  let free = isFree(wanted) ? wanted : withExtension;
  for (let count = 2; !isFree(free); count++) free = `${withExtension}_${count}`;
  return { wanted, free };
}

function recognizerOf(value: unknown): LoadedVariable['gave'] {
  if (!isObject(value)) return Object.is.bind(undefined, value);
  const reference = new WeakRef(value);
  return (other) => isObject(other) && reference.deref() === other;
}

/** Stores a file's value, and remembers that loading the file again may replace it. */
export function store(name: string, value: unknown, path: string, scope: Scope): void {
  scope.define(name, value);
  const loaded = loadedByScope.get(scope) ?? new Map<string, LoadedVariable>();
  loadedByScope.set(scope, loaded.set(name, { path, gave: recognizerOf(value) }));
}

/** Defines the variables of a file, and gives their names. A frame's own variables stay as they are. */
export function defineRestored(
  variables: Map<string, unknown>,
  { topScope }: Workspace,
  note: (text: string) => void,
): string[] {
  const [own, known] = [new Set(topScope.variables().map(({ name }) => name)), new Set(topScope.names())];
  const names = [...variables.keys()];
  const fixed = names.find((name) => ['undefined', 'NaN', 'Infinity'].includes(name));
  if (fixed) throw new FileError(`${fixed} cannot name a variable`);
  for (const [name, value] of variables) topScope.define(name, value);
  const replaced = names.filter((name) => own.has(name));
  const hiding = names.filter((name) => known.has(name) && !own.has(name));
  if (replaced.length > 0) note(`replaces the earlier ${replaced.join(', ')}`);
  if (hiding.length > 0) note(`hides the built-in ${hiding.join(', ')}`);
  return names;
}

/** The variables that any of the names, wildcards or regular expressions pick, or all of them if there are none. */
export function variablesMatching(text: string, scope: Scope): Variable[] {
  const variables = scope.variables().filter(({ name }) => name !== 'this');
  const words = text.match(/\/(?:\\.|[^/\\])+\/[a-z]*|[^\s,'"]+/g);
  if (!words) return variables;
  const picked = words.flatMap((word) => {
    // A bare word is a whole name, and case counts: `:clear a` must not take `data` or `A` with it.
    const pattern = regExpIn(word) ?? wildcardPattern(word);
    const matches = variables.filter(({ name }) => pattern.test(name));
    if (matches.length === 0) throw new Refusal(`No variable matches ${word}`);
    return matches;
  });
  return [...new Set(picked)];
}

function bytesInUse(): number {
  // The second collection waits for the first to have freed its buffers.
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function removeMatching(text: string, workspace: Workspace): Omit<Cleared, 'bytes'> {
  const { topScope } = workspace;
  const names = variablesMatching(text, topScope).map(({ name }) => name);
  const removed = new Set(names.filter((name) => topScope.remove(name)));
  for (const name of removed) loadedByScope.get(topScope)?.delete(name);
  // These may hold a part of what was removed.
  workspace.last = workspace.lastError = undefined;
  return { removed: [...removed], kept: names.filter((name) => !removed.has(name)) };
}

/** Removes variables of the prompt, never a frame's, and frees their memory. */
export function clear(text: string, workspace: Workspace): Cleared {
  const before = process.memoryUsage();
  const names = removeMatching(text, workspace);
  return { ...names, bytes: before.heapUsed + before.arrayBuffers - bytesInUse() };
}
