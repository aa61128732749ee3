import { runInThisContext } from 'node:vm';
import { host, requireNow } from '../../../host.js';
import { GLOBAL_MODULE } from '../../../protocol/declarations.js';
import { type Callable, functionName, isCallable, isNative, ownValue, prototypesOf } from '../../inspector/reflect.js';
import { entryOf } from './graph.js';
import { ownEntries, type Walk } from './walk.js';

/**
 * From Node 22, even asking for the descriptor of some exports of these modules loads more of Node. So only the
 * exports listed here are walked, and the others are read by name.
 */
const EAGER_EXPORTS: Record<string, string[]> = {
  [GLOBAL_MODULE]: [],
  buffer: ['Buffer'],
  fs: ['realpath', 'realpathSync'],
  stream: ['prototype'],
  util: ['types', 'inspect', 'promisify'],
  worker_threads: ['Worker', 'MessagePort'],
};

const ALWAYS_PRESENT: Record<string, object> = { [GLOBAL_MODULE]: host, process, console };

function exportsOf(name: string): object {
  return entryOf(ALWAYS_PRESENT, name) ?? requireNow(`node:${name}`);
}

function isLoaded(name: string, loadList: Set<unknown>): boolean {
  if (Object.hasOwn(ALWAYS_PRESENT, name)) return true;
  // `fs.promises` loads the implementation of fs/promises, and not the one-line module itself.
  const isPromisesApi = name.endsWith('/promises') && loadList.has(`NativeModule internal/${name}`);
  return isPromisesApi || loadList.has(`NativeModule ${name}`);
}

/** The global object of the realm that made a native function. */
function globalOf(fn: Callable): object | undefined {
  const functionPrototype = prototypesOf(fn).at(-2);
  if (!functionPrototype || functionPrototype === Reflect.getPrototypeOf(runInThisContext)) return host;
  const make = ownValue(functionPrototype, 'constructor');
  if (!isCallable(make) || !isNative(make) || functionName(make) !== 'Function') return undefined;
  try {
    return (make as FunctionConstructor)('return this')();
  } catch {
    // The realm forbids making code from text.
    return undefined;
  }
}

/** The base class of a realm's typed arrays, which has no global name. */
function typedArrayOf(global: object): object | undefined {
  const uint8Array = ownValue(global, 'Uint8Array');
  return isCallable(uint8Array) ? prototypesOf(uint8Array)[0] : undefined;
}

/** The prototypes that no global leads to, by their declared names. Syntax gives them, whatever has been replaced. */
function hiddenPrototypes(): [name: string, prototype: unknown][] {
  const samples = runInThisContext('[(function* () {})(), (async function* () {})()]') as object[];
  return ['Generator', 'AsyncGenerator'].map((name, index) => [name, prototypesOf(samples[index] as object)[1]]);
}

/** Leads the walk from the global object and from Node's loaded modules to the functions they hold. */
export class Roots {
  readonly #walk: Walk;
  readonly #languageGlobals: string[];
  readonly #realms = new WeakSet<object>();
  #modules: [name: string, shape: number][] = [];
  #loadListLength = 0;
  #walkedModules: unknown;

  constructor(walk: Walk, languageGlobals: string[]) {
    this.#languageGlobals = languageGlobals;
    this.#walk = walk;
  }

  walkLanguage(fn?: Callable): void {
    const global = fn ? globalOf(fn) : host;
    const { graph } = this.#walk;
    const shape = entryOf(graph.modules, GLOBAL_MODULE)?.shape;
    if (!global || shape === undefined || this.#realms.has(global)) return;
    this.#realms.add(global);
    const globals = this.#languageGlobals.map((name): [string, unknown] => [name, ownValue(global, name)]);
    // A class that the user has put in a built-in's place has none of its declarations.
    this.#walk.visit(global, shape, () => globals.filter(([, value]) => !isCallable(value) || isNative(value)));
    this.#walk.visit(typedArrayOf(global), graph.link(shape, 'TypedArray'));
    if (global !== host) return;
    for (const [name, prototype] of hiddenPrototypes()) this.#walk.visit(prototype, graph.shapesNamed(name)[0]);
  }

  /** Walks every module that Node has loaded. */
  walkModules(): void {
    const modules = this.#loadedModules();
    if (modules === this.#walkedModules) return;
    this.#walkedModules = modules;
    for (const [name, shape] of modules) {
      const exports = exportsOf(name);
      const eager = entryOf(EAGER_EXPORTS, name);
      this.#walk.visit(exports, shape, eager ? () => eager.map((key) => [key, ownValue(exports, key)]) : ownEntries);
    }
  }

  /** Walks the globals and exports of one name. A function of that name is at hand, so what defines it is loaded. */
  walkNamed(key: string): void {
    const { graph } = this.#walk;
    for (const [name, shape] of this.#loadedModules()) {
      const isLazy = name === GLOBAL_MODULE || Object.hasOwn(EAGER_EXPORTS, name);
      if (!isLazy && graph.link(shape, key) === undefined) continue;
      const holder = exportsOf(name);
      const member = ownValue(holder, key);
      if (member) this.#walk.visitMember(member, { holder, shape, key });
    }
  }

  #loadedModules(): [name: string, shape: number][] {
    const list = ownValue(process, 'moduleLoadList');
    if (Array.isArray(list) && list.length !== this.#loadListLength) {
      const loadList = new Set(Array.from({ length: list.length }, (_, index) => list[index]));
      const modules = Object.entries(this.#walk.graph.modules).filter(([name]) => isLoaded(name, loadList));
      this.#modules = modules.map(([name, { shape }]) => [name, shape]);
      this.#loadListLength = list.length;
    }
    return this.#modules;
  }
}
