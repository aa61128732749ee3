import { builtinModules } from 'node:module';
import { types } from 'node:util';
import { requireNow } from '../../host.js';
import type { Package } from '../../protocol/declarations.js';
import { CALLABLE, EXTENDED, FRAME, moduleOfInput, OR, type PastInput } from '../../protocol/language-service.js';
import { isIdentifierName } from '../../text/escape.js';
import type { PastInputs } from '../evaluate/past-inputs.js';
import { innermostTarget } from '../inspector/containers.js';
import { isWrittenInNode } from '../inspector/functions.js';
import {
  type Callable,
  constructorOf,
  functionName,
  isCallable,
  isClassSyntax,
  isNative,
  isObject,
  ownDescriptor,
  ownValue,
  prototypesOf,
} from '../inspector/reflect.js';
import { fileOfNamespace } from '../loader/loaded.js';
import { isInstalled } from '../loader/paths.js';
import { fileOf, packageOf, requiredExports } from '../signatures/declarations/packages/locate.js';
import { locationOf } from '../signatures/index.js';
import { ownNames } from './members.js';

// Writes a live value's type as TypeScript. Only the compiler knows which files have types, so this names every place
// that might declare the value, the likeliest first.

const DEEPEST = 4;
const MOST_KEYS = 100;
const MOST_OBJECTS = 60;
const SAMPLED_ITEMS = 3;
const MOST_PLACES = 3;

/** A module's exports, or one of them. */
interface Export {
  file: string;
  key?: string;
}

function firstOf(candidates: string[]): string {
  return candidates.reduceRight((rest, candidate) => (rest ? `${OR}<${candidate}, ${rest}>` : candidate), '') || 'any';
}

/** For a value that is known to be there. */
function present(type: string): string {
  return `Exclude<${type}, null | undefined>`;
}

function nodeModulesLoaded(): string[] {
  const list = ownValue(process, 'moduleLoadList');
  const loaded = new Set(Array.isArray(list) ? Array.from(list) : []);
  return Array.from(builtinModules).filter((name) => !name.startsWith('_') && loaded.has(`NativeModule ${name}`));
}

/** The exported classes by their prototypes, since a mixin may have copied its own `constructor` over theirs. */
const exportedClasses = new WeakMap<object, Callable>();
let required: { newest: unknown; exports: WeakMap<object, Export[]> } | undefined;

/** Where the required files export each value. An index comes before the files that it passes on. */
function requiredExportsByValue(): WeakMap<object, Export[]> {
  const files = Object.keys(requireNow.cache);
  const newest = ownValue(requireNow.cache, files.at(-1) ?? '');
  if (required && required.newest === newest) return required.exports;
  const places = new WeakMap<object, Export[]>();
  const add = (exported: unknown, place: Export): void => {
    if (!isObject(exported)) return;
    places.set(exported, [...(places.get(exported) ?? []), place].slice(0, MOST_PLACES));
    const prototype = ownValue(exported, 'prototype');
    if (isCallable(exported) && isObject(prototype)) exportedClasses.set(prototype, exported);
  };
  for (const file of files.filter((name) => !/\.(json|node)$/.test(name))) {
    const exports = requiredExports(file);
    if (!isObject(exports)) continue;
    add(exports, { file });
    for (const key of ownNames(exports, false)) if (key !== 'prototype') add(ownValue(exports, key), { file, key });
  }
  required = { newest, exports: places };
  return places;
}

/** The types of the values that one question is about, and what those types refer to. */
export class LiveTypes {
  readonly inputs = new Set<PastInput>();
  readonly packages: Record<string, Package> = {};
  readonly #past: PastInputs;
  readonly #nodeModules = new Map(nodeModulesLoaded().map((name) => [requireNow(`node:${name}`) as object, name]));
  #required: WeakMap<object, Export[]> | undefined;
  #objectsLeft = 0;

  constructor(past: PastInputs) {
    this.#past = past;
  }

  /** By the value alone. */
  of(value: unknown): string {
    this.#objectsLeft = MOST_OBJECTS;
    return this.#describe(value, 0);
  }

  /** What the code says, in a frame's file or in the input that made the value, comes first. */
  ofVariable(name: string, value: unknown, isLocal: boolean): string {
    const declared = isLocal ? [present(`typeof ${FRAME}.${name}`)] : [];
    const [known, live] = [[...declared, ...this.#asMade(value, name)], this.of(value)];
    if (isCallable(value)) return `${CALLABLE}<${firstOf([...known, live])}>`;
    const isPlainObject = live.startsWith('{');
    return known.length > 0 && isPlainObject ? `${EXTENDED}<${firstOf(known)}, ${live}>` : firstOf([...known, live]);
  }

  #asMade(value: unknown, variable?: string): string[] {
    const makers = this.#past.makersOf(value).sort(([a], [b]) => Number(b === variable) - Number(a === variable));
    return makers.slice(0, MOST_PLACES).map(([name, input]) => {
      this.inputs.add(input);
      return present(`typeof import('${moduleOfInput(input.name)}').${name}`);
    });
  }

  #describe(value: unknown, depth: number): string {
    if (!isObject(value)) return value === null ? 'null' : typeof value;
    if (depth > DEEPEST || this.#objectsLeft-- <= 0) return 'any';
    const made = depth > 0 && isCallable(value) ? this.#asMade(value) : [];
    const target = innermostTarget(value);
    const named = [...made, ...this.#asExported(value)];
    if (!target) return firstOf(named);
    if (isCallable(target)) return `${CALLABLE}<${firstOf([...named, ...this.#byName(target), 'Function'])}>`;
    const items = this.#collection(target, depth + 1);
    const classes = (items ? [] : prototypesOf(target))
      .flatMap((prototype) => constructorOf(prototype) ?? exportedClasses.get(prototype) ?? [])
      .filter((type) => functionName(type) !== 'Object');
    const instances = classes.slice(0, MOST_PLACES + 1).flatMap((type) => this.#instanceOf(type));
    // What a package keeps inside its objects would bring in the types of all that it depends on.
    const isOpaque = classes.length > 0 || named.length > 0 || types.isModuleNamespaceObject(value);
    return firstOf([...named, ...instances, items ?? this.#shape(target, (isOpaque ? DEEPEST : depth) + 1)]);
  }

  #collection(value: object, depth: number): string | undefined {
    const unionOf = (samples: unknown[]): string =>
      [...new Set(samples.map((sample) => this.#describe(sample, depth)))].join(' | ') || 'any';
    const first = (iterator: Iterator<unknown>): unknown[] =>
      Array.from({ length: SAMPLED_ITEMS }, () => iterator.next()).flatMap(({ done, value }) => (done ? [] : [value]));
    if (types.isSet(value)) return `Set<${unionOf(first(Set.prototype.values.call(value)))}>`;
    if (types.isMap(value)) {
      const [keys, values] = [Map.prototype.keys, Map.prototype.values].map((list) => unionOf(first(list.call(value))));
      return `Map<${keys}, ${values}>`;
    }
    if (!Array.isArray(value)) return undefined;
    const items = Array.from({ length: Math.min(value.length, SAMPLED_ITEMS) }, (_, index) => ownValue(value, index));
    // Of a union of records, only the keys that all have would be offered.
    return `(${unionOf(isObject(items[0]) ? items.slice(0, 1) : items)})[]`;
  }

  #shape(value: object, depth: number): string {
    if (ArrayBuffer.isView(value) || types.isStringObject(value)) return 'any';
    const keys = ownNames(value, false);
    const fields = keys.slice(0, MOST_KEYS).map((key) => {
      const descriptor = ownDescriptor(value, key);
      return `${JSON.stringify(key)}: ${descriptor && 'value' in descriptor ? this.#describe(descriptor.value, depth) : 'any'}`;
    });
    return `{ ${[...fields, ...(keys.length > MOST_KEYS ? ['[key: string]: any'] : [])].join('; ')} }`;
  }

  #instanceOf(type: Callable): string[] {
    const classes = [...this.#asMade(type), ...this.#asExported(type), ...this.#byName(type, true)];
    // A package may declare only an interface for its class.
    const name = functionName(type);
    const holders = isNative(type) || isWrittenInNode(type) ? ['globalThis'] : this.#modulesAround(type);
    const interfaces = isIdentifierName(name) ? holders.map((holder) => `${holder}.${name}`) : [];
    return [...classes.map((declared) => `${CALLABLE}<${declared}>['prototype']`), ...interfaces];
  }

  #asExported(value: object): string[] {
    const ofNode = this.#nodeModules.get(value);
    const file = ofNode ? `node:${ofNode}` : fileOfNamespace(value);
    this.#required ??= requiredExportsByValue();
    return (file ? [{ file }] : (this.#required.get(value) ?? [])).map(
      ({ file, key }: Export) => `(typeof ${this.#import(file)})${key === undefined ? '' : `[${JSON.stringify(key)}]`}`,
    );
  }

  /** For what no list of exports shows: Node's own, and what ES modules export. */
  #byName(fn: Callable, isClass = isClassSyntax(fn)): string[] {
    const name = functionName(fn);
    if (!isIdentifierName(name)) return [];
    if (isNative(fn) || isWrittenInNode(fn)) {
      const exporters = [...this.#nodeModules].filter(([exports]) => ownValue(exports, name) === fn);
      const globals = isClass ? [`typeof globalThis.${name}`] : [];
      return [...globals, ...exporters.map(([, module]) => `typeof import('node:${module}').${name}`)];
    }
    // A required file's exports are known, so a function that is not among them only shares a name with one.
    if (!isClass && requiredExports(fileOf(fn) ?? '') !== undefined) return [];
    return this.#modulesAround(fn).map((module) => `typeof ${module}.${name}`);
  }

  /** The file that a function was written in, and its package. */
  #modulesAround(fn: Callable): string[] {
    const running = fileOf(fn);
    if (running && isInstalled(running))
      return [running, packageOf(running)?.directory ?? []].flat().map((path) => this.#import(path, running));
    const written = locationOf(fn)?.file;
    return written && /\.[cm]?[jt]sx?$/.test(written) ? [this.#import(written)] : [];
  }

  #import(path: string, file = path): string {
    const owner = isInstalled(file) ? packageOf(file) : undefined;
    if (owner) this.packages[path] = owner;
    return `import(${JSON.stringify(path)})`;
  }
}
