import { runInThisContext } from 'node:vm';
import { type Callable, functionName, isCallable, isNative, ownValue, prototypesOf } from '../../../engine/reflect.js';
import { host, requireNow } from '../../../host.js';
import { entryOf, GLOBAL_MODULE } from '../graph.js';
import { ownEntries } from '../match/keys.js';
import type { Walk } from '../match/walk.js';

/**
 * From Node 22, even asking for the descriptor of some exports of these modules loads more of Node. So only the
 * exports listed here are walked, and the others are read by name.
 */
const EAGER_EXPORTS: Record<string, string[]> = {
  buffer: ['Buffer'],
  fs: ['realpath', 'realpathSync'],
  stream: ['prototype', 'Readable', 'Writable', 'Duplex', 'Transform', 'PassThrough'],
  util: ['types', 'inspect', 'promisify'],
  worker_threads: ['Worker', 'MessagePort'],
};

function isLoaded(name: string, loadList: Set<unknown>): boolean {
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
  readonly #modules = new Set<string>();
  /** Objects whose members are read one at a time, by name. */
  readonly #lazyHolders = new Map<object, number>();
  #loadListLength = 0;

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
    const uint8Array = ownValue(global, 'Uint8Array');
    if (isCallable(uint8Array)) this.#walk.visit(prototypesOf(uint8Array)[0], graph.link(shape, 'TypedArray'));
    if (global !== host) return;
    this.#lazyHolders.set(host, shape);
    for (const [name, prototype] of hiddenPrototypes()) {
      this.#walk.visit(
        prototype,
        graph.shapes.findIndex((one) => one.name === name),
      );
    }
  }

  /** Walks the modules that Node has loaded since the last time. */
  walkModules(): void {
    const list = ownValue(process, 'moduleLoadList');
    if (!Array.isArray(list) || list.length === this.#loadListLength) return;
    const loadList = new Set(Array.from({ length: list.length }, (_, index) => list[index]));
    for (const [name, { shape }] of Object.entries(this.#walk.graph.modules)) {
      const isPresent = name === 'process' || name === 'console' || isLoaded(name, loadList);
      if (!isPresent || this.#modules.has(name)) continue;
      this.#modules.add(name);
      this.#walkModule(name, shape);
    }
    this.#loadListLength = list.length;
  }

  /** Reads one export of the lazy holders. A function of that name is at hand, so whatever defines it is loaded. */
  walkNamed(name: string): void {
    for (const [holder, shape] of this.#lazyHolders) {
      this.#walk.visitMember(ownValue(holder, name), { holder, shape, key: name });
    }
  }

  #walkModule(name: string, shape: number): void {
    const exports = name === 'process' ? process : name === 'console' ? console : requireNow(`node:${name}`);
    const eager = entryOf(EAGER_EXPORTS, name);
    if (eager) this.#lazyHolders.set(exports, shape);
    this.#walk.visit(exports, shape, eager ? () => eager.map((key) => [key, ownValue(exports, key)]) : ownEntries);
  }
}
