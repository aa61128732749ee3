import { basename, parse } from 'node:path';
import { type Callable, isCallable, isObject, ownValue } from '../../../engine/reflect.js';
import { fileOfNamespace, importedNamespaces } from '../../../modules/namespaces.js';
import type { Site } from '../../info.js';
import { builtIns } from '../built-in/index.js';
import type { DeclaredSignature } from '../declared.js';
import { type Declaration, entryOf, Graph } from '../graph.js';
import { Fits } from '../match/fit.js';
import { Matcher } from '../match/matcher.js';
import { findSite, outermostVariables } from '../match/sites.js';
import { Walk } from '../match/walk.js';
import { requiredExports } from './locate.js';
import type { PackageData } from './protocol.js';
import { scriptExports } from './script-exports.js';

/** A package's declarations, matched to what the process has loaded of it. */
export class PackageTypes {
  readonly notes: string[];
  readonly isEmpty: boolean;
  readonly #graph: Graph;
  readonly #walk: Walk;
  readonly #fits: Fits;
  readonly #matcher: Matcher;
  readonly #entries: string[];
  readonly #files: string[];
  readonly #walkedScripts = new Set<string>();

  constructor(data: PackageData, files: string[]) {
    this.notes = data.notes;
    this.isEmpty = data.shapes.length === 0;
    this.#entries = data.entries;
    this.#files = files;
    this.#graph = new Graph({
      modules: data.modules,
      shape: (index) => data.shapes[index],
      names: () => data.shapes.map(({ name }) => name),
      record: (index) => data.records[index],
      inherited: (base, key) => builtIns().inherited(base, key),
    });
    this.#walk = new Walk(this.#graph);
    this.#fits = new Fits(this.#walk, { admits: () => true, needsName: false });
    this.#matcher = new Matcher(this.#walk, this.#fits);
    for (const [file, { shape }] of Object.entries(data.modules)) this.#walkRequired(requiredExports(file), shape);
  }

  get comment(): string | undefined {
    return this.#entries.map((file) => this.#graph.modules[file]?.comment).find(Boolean);
  }

  /** `file` defines the function. It belongs to this package, or to one that this package uses. */
  signaturesOf(fn: Callable, site: Site | undefined, file: string): DeclaredSignature[] | undefined {
    if (this.isEmpty) return undefined;
    this.#walkImported();
    if (!this.#walk.hasMet(fn)) this.#walkScript(fn, file);
    const signatures = this.#matcher.signaturesOf(fn, site);
    if (signatures || site) return signatures;
    const found = findSite(fn, [requiredExports(file), ...importedNamespaces(), ...outermostVariables(fn).values()]);
    return found && this.#matcher.signaturesOf(fn, found);
  }

  memberAt(site: Site): Declaration | undefined {
    this.#walkImported();
    return this.#matcher.memberAt(site);
  }

  knows(value: object): boolean {
    return this.#walk.hasMet(value) || this.#fits.hasFitted(value);
  }

  #walkRequired(exports: unknown, shape: number): void {
    // `module.exports = Client` is often declared as `export default Client`.
    const isDefault = isCallable(exports) && !this.#graph.call(shape) && this.#graph.member(shape, 'default');
    if (isDefault) this.#walk.visitMember(exports, { holder: exports, shape, key: 'default' });
    this.#walk.visit(exports, shape);
  }

  /** What the prompt imported is at hand whole, even the exports that none of the module's functions can see. */
  #walkImported(): void {
    for (const namespace of importedNamespaces()) {
      const file = fileOfNamespace(namespace) ?? '';
      if (!requiredExports(file)) this.#walk.visit(namespace, entryOf(this.#graph.modules, file)?.shape);
    }
  }

  #walkScript(fn: Callable, file: string): void {
    if (this.#walkedScripts.has(file) || !this.#files.includes(file)) return;
    this.#walkedScripts.add(file);
    const exports = scriptExports(fn, file);
    const own = entryOf(this.#graph.modules, file)?.shape;
    for (const [exported, value] of exports) {
      // An index passes on a file's default export under the file's name.
      const key = exported === 'default' && own === undefined ? parse(file).name : exported;
      const shape = own ?? this.#reexporterOf(key, file);
      if (shape === undefined) continue;
      // The other way about: `export default client` declared as `export = client`.
      if (key === 'default' && !this.#graph.member(shape, key)) this.#walk.visit(value, shape);
      else this.#walk.visitMember(value, { holder: exports, shape, key });
    }
  }

  /** The entry point that passes on an export of a file with no declarations of its own, when that is beyond doubt. */
  #reexporterOf(key: string, file: string): number | undefined {
    const hasNamesake = this.#files.some((other) => other !== file && basename(other) === basename(file));
    if (hasNamesake && parse(file).name !== 'index') return undefined;
    const shapes = this.#entries.flatMap((entry) => {
      const shape = this.#graph.modules[entry]?.shape;
      const exports = requiredExports(entry);
      const isHidden = !isObject(exports) || ownValue(exports, key) === undefined;
      return shape !== undefined && isHidden && this.#graph.member(shape, key) ? [shape] : [];
    });
    return new Set(shapes.map((shape) => this.#graph.member(shape, key))).size === 1 ? shapes[0] : undefined;
  }
}
