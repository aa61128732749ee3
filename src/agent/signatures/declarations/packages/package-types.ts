import { readFileSync } from 'node:fs';
import { basename, parse } from 'node:path';
import { types } from 'node:util';
import { type CachedData, cacheFileFor, isUnchanged, readCache, stampOf } from '../../../../declarations-cache.js';
import { builtFile } from '../../../../host.js';
import {
  type Declaration,
  type DeclaredSignature,
  noDeclarations,
  type Package,
  type PackageData,
} from '../../../../protocol/declarations.js';
import { innermostTarget } from '../../../inspector/containers.js';
import {
  type Callable,
  isAccessor,
  isCallable,
  isObject,
  ownDescriptor,
  ownValue,
  prototypesOf,
} from '../../../inspector/reflect.js';
import { fileOfNamespace, importedNamespaces } from '../../../loader/loaded.js';
import { askWorker } from '../../../questions.js';
import type { Site } from '../../info.js';
import { Fits } from '../fit.js';
import { entryOf, type Graph, graphOf, type MatchedSignature } from '../graph.js';
import { Matcher } from '../matcher.js';
import { linksBelow, outermostVariables, ownEntries, siteAmong, Walk } from '../walk.js';
import { knownExports, type LoadedPackages, packageOf, requiredExports } from './locate.js';

/** A package's declarations, matched to what the process has loaded of it. */
export class PackageTypes {
  readonly notes: string[];
  readonly isEmpty: boolean;
  readonly graph: Graph;
  readonly #walk: Walk;
  readonly #fits: Fits;
  readonly #matcher: Matcher;
  readonly entries: string[];
  readonly #files: string[];
  readonly #walkedScripts = new Set<string>();

  constructor(data: CachedData, files: string[]) {
    this.notes = data.notes;
    this.isEmpty = data.shapes.length === 0;
    this.entries = data.entries;
    this.#files = files;
    this.graph = graphOf(data);
    this.#walk = new Walk(this.graph);
    this.#fits = new Fits(this.#walk, { admits: () => true, needsName: false });
    this.#matcher = new Matcher(this.#walk, this.#fits);
    for (const [file, { shape }] of Object.entries(data.modules)) this.#walkRequired(requiredExports(file), shape);
  }

  get comment(): string | undefined {
    return this.entries.map((file) => this.graph.modules[file]?.comment).find(Boolean);
  }

  /** Whether the package's exports lead to the function, to its holder or to a subclass of that. `file` defines the function. */
  leadsTo(fn: Callable, site: Site | undefined, file: string | undefined): boolean {
    if (this.isEmpty) return false;
    this.#walkImported();
    if (file && !this.#walk.hasMet(fn)) this.#walkScript(fn, file);
    return [fn, ...(site ? [site.holder, ...linksBelow(site)] : [])].some((value) => this.#walk.hasMet(value));
  }

  /** An ES module's classes are found among the variables of one of them. */
  meetClass(type: Callable, file: string): void {
    this.leadsTo(type, undefined, file);
  }

  signaturesOf(fn: Callable, site: Site | undefined, file: string | undefined): MatchedSignature[] | undefined {
    if (this.isEmpty) return undefined;
    this.leadsTo(fn, site, file);
    let signatures = this.#matcher.signaturesOf(fn, site);
    if (!signatures && !site) {
      const found = siteAmong(fn, [
        file && requiredExports(file),
        ...importedNamespaces(),
        ...outermostVariables(fn).values(),
      ]);
      signatures = found && this.#matcher.signaturesOf(fn, found);
    }
    return this.#matched(signatures);
  }

  /** The methods declared for a proxy. `clients` are the objects that its traps work for, one of which may hold it. */
  methodsOfProxy(proxy: object, clients: object[]): Map<string, MatchedSignature[]> {
    this.#walkImported();
    for (const client of clients) {
      const [shape] = prototypesOf(client).flatMap((link) => this.#walk.shapesOf(link));
      this.#walk.visit(client, shape);
    }
    const [shape] = [proxy, ...prototypesOf(innermostTarget(proxy) ?? proxy)].flatMap((link) =>
      this.#walk.shapesOf(link),
    );
    const methods = shape === undefined ? [] : Object.entries(this.graph.members(shape).methods);
    return new Map(
      methods.map(([key, record]) => [key, this.#matched(this.graph.declaration(record)?.signatures) ?? []]),
    );
  }

  #matched(signatures: DeclaredSignature[] | undefined): MatchedSignature[] | undefined {
    return signatures?.map((one) => ({ ...one, graph: this.graph }));
  }

  memberAt(site: Site): Declaration | undefined {
    this.#walkImported();
    const declaration = this.#matcher.memberAt(site);
    return declaration && { ...declaration, signatures: this.#matched(declaration.signatures) };
  }

  knows(value: object): boolean {
    return this.#walk.hasMet(value) || this.#fits.hasFitted(value);
  }

  #walkRequired(exports: unknown, shape: number): void {
    // `module.exports = Client` is often declared as `export default Client`.
    const isDefault = isCallable(exports) && !this.graph.call(shape) && this.graph.member(shape, 'default');
    if (isDefault) this.#walk.visitMember(exports, { holder: exports, shape, key: 'default' });
    this.#walk.visit(exports, shape);
  }

  /** What the prompt imported is at hand whole, even the exports that none of the module's functions can see. */
  #walkImported(): void {
    for (const namespace of importedNamespaces()) {
      const file = fileOfNamespace(namespace) ?? '';
      if (!requiredExports(file)) this.#walk.visit(namespace, entryOf(this.graph.modules, file)?.shape);
    }
  }

  #walkScript(fn: Callable, file: string): void {
    if (this.#walkedScripts.has(file) || !this.#files.includes(file)) return;
    this.#walkedScripts.add(file);
    const exports = scriptExports(fn, file);
    const own = entryOf(this.graph.modules, file)?.shape;
    for (const [exported, value] of exports) {
      // An index passes on a file's default export under the file's name.
      const key = exported === 'default' && own === undefined ? parse(file).name : exported;
      const shape = own ?? this.#reexporterOf(key, file);
      if (shape === undefined) continue;
      // The other way about: `export default client` declared as `export = client`.
      if (key === 'default' && !this.graph.member(shape, key)) this.#walk.visit(value, shape);
      else this.#walk.visitMember(value, { holder: exports, shape, key });
    }
  }

  /** The entry point that passes on an export of a file with no declarations of its own, when that is beyond doubt. */
  #reexporterOf(key: string, file: string): number | undefined {
    const hasNamesake = this.#files.some((other) => other !== file && basename(other) === basename(file));
    if (hasNamesake && parse(file).name !== 'index') return undefined;
    const shapes = this.entries.flatMap((entry) => {
      const shape = this.graph.modules[entry]?.shape;
      const exports = knownExports(entry);
      const isHidden = !isObject(exports) || ownValue(exports, key) === undefined;
      return shape !== undefined && isHidden && this.graph.member(shape, key) ? [shape] : [];
    });
    return new Set(shapes.map((shape) => this.graph.member(shape, key))).size === 1 ? shapes[0] : undefined;
  }
}

// An ES module's namespace cannot be had without importing it, and a bundle exports through getters. In both cases the
// exported values are variables that the module's functions can see, and the text tells under which names they leave.

type Alias = [exported: string, local: string];

const EXPORT_LIST = /(?:^|[;}])\s*export\s*\{([^}]*)\}(?!\s*from)/gm;
const EXPORTED_DECLARATION =
  /(?:^|[;}])[ \t]*export\s+(default\s+)?(?:async\s+)?(?:function\b\s*\*?|(?:class|const|let|var)\b)?\s*([\w$]+)/gm;
const GETTER = /[{,]\s*([\w$]+):\s*(?:\(\)\s*=>|function\s*\(\)\s*\{\s*return)\s*([\w$]+)(?=\s*[,;}])/g;
/** V8's name for the variable behind `export default <expression>`. */
const DEFAULT_VARIABLE = '.default';

function moduleAliases(source: string): Alias[] {
  const listed = [...source.matchAll(EXPORT_LIST)].flatMap(([, list = '']) => list.split(','));
  return [
    ...[...source.matchAll(EXPORTED_DECLARATION)].map(
      ([, isDefault, local = '']): Alias => [isDefault ? 'default' : local, local],
    ),
    ...listed.map((item): Alias => {
      const [local = '', exported = local] = item.trim().split(/\s+as\s+/);
      return [exported, local];
    }),
    ['default', DEFAULT_VARIABLE],
  ];
}

function getterAliases(source: string, exports: object): Alias[] {
  return [...source.matchAll(GETTER)]
    .map(([, exported = '', local = '']): Alias => [exported, local])
    .filter(([exported]) => isAccessor(ownDescriptor(exports, exported)));
}

function readSource(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** What the file that defines `fn` exports, as far as that can be seen without running anything. */
function scriptExports(fn: Callable, file: string): Map<string, unknown> {
  const required = requiredExports(file);
  const entries = isObject(required) ? ownEntries(required) : [];
  const exports = new Map(entries.filter(([, value]) => value !== undefined));
  if (isObject(required) && (types.isModuleNamespaceObject(required) || exports.size === entries.length))
    return exports;
  const source = readSource(file);
  const variables = outermostVariables(fn);
  for (const [exported, local] of isObject(required) ? getterAliases(source, required) : moduleAliases(source)) {
    if (variables.has(local)) exports.set(exported, variables.get(local));
  }
  return exports;
}

/** A request for one package's declarations, from the cache at once or from the worker later. */
export class TypesRequest {
  readonly owner: Package;
  readonly files: string[];
  #data: CachedData | undefined;
  #types: PackageTypes | undefined;

  constructor(owner: Package, files: string[]) {
    this.owner = owner;
    this.files = files;
    const cacheFile = cacheFileFor([stampOf(builtFile('declarations-worker.cjs')), owner, files]);
    this.#data = cacheFile ? readCache(cacheFile) : undefined;
    if (this.#data) return;
    askWorker<PackageData>({ ...owner, files, cacheFile }, (reply) => {
      this.#data =
        'answer' in reply ? reply.answer : noDeclarations(`the types of ${owner.name} were not read: ${reply.failure}`);
    });
  }

  get isAnswered(): boolean {
    return this.#data !== undefined;
  }

  /** True when there were no declarations, and something has since appeared where they were sought. */
  get isOutdated(): boolean {
    return this.#data?.shapes.length === 0 && !isUnchanged(this.#data.stamps);
  }

  /** Undefined until it is answered. */
  get types(): PackageTypes | undefined {
    this.#types ??= this.#data && new PackageTypes(this.#data, this.files);
    return this.#types;
  }
}

const requests = new Map<string, TypesRequest>();

/** The request that covers a file. A file loaded since the last one may be another entry point, so it starts another. */
export function requestFor(file: string, loaded: LoadedPackages): TypesRequest {
  const owner = packageOf(file) as Package;
  const known = requests.get(owner.directory);
  if (known?.files.includes(file) && !known.isOutdated) return known;
  const request = new TypesRequest(
    owner,
    [...new Set([file, ...(known?.files ?? []), ...loaded.filesOf(owner)])].sort(),
  );
  requests.set(owner.directory, request);
  return request;
}

export function requestsSoFar(): TypesRequest[] {
  return [...requests.values()];
}
