import { type Callable, constructorOf, isCallable, isObject } from '../../../engine/reflect.js';
import { isInstalled } from '../../../modules/paths.js';
import type { Site } from '../../info.js';
import type { DeclaredSignature } from '../declared.js';
import type { Declaration } from '../graph.js';
import { chainOf } from '../match/keys.js';
import { fileOf, firstRequirerOf, loadedFiles, packageOf } from './locate.js';
import type { PackageTypes } from './package-types.js';
import type { Package } from './protocol.js';
import { type Reading, readingFor, readingsSoFar } from './readings.js';
import { waitForWorker } from './worker-client.js';

/** A function's own package, the one that required it, and the one that required that. */
const MOST_PACKAGES_ASKED = 3;

/** Asks installed packages' declarations, for one look at a value, and keeps track of those that are not there yet. */
export class PackageQuestions {
  readonly notes = new Set<string>();
  readonly #readings = new Map<string, Reading>();
  /** One package's answer can lead to another package, so these are put again until nothing more is awaited. */
  #unanswered: (() => unknown)[] = [];

  get isLoading(): boolean {
    return [...this.#readings.values()].some(({ isOver }) => !isOver);
  }

  async loaded(): Promise<void> {
    // The worker does not keep the process alive, and whoever awaits it must.
    const keepAlive = setInterval(() => {}, 60_000);
    try {
      do await Promise.all([...this.#readings.values()].map(({ over }) => over));
      while (this.#askAgain());
    } finally {
      clearInterval(keepAlive);
    }
  }

  waitUntilLoaded(): void {
    do waitForWorker(() => !this.isLoading);
    while (this.#askAgain());
  }

  signaturesOf(fn: Callable, site: Site | undefined): DeclaredSignature[] | undefined {
    const file = fileOf(fn);
    if (!file) return undefined;
    let hasTypes = false;
    // A package may hand out another's functions as its own, as a web framework does its router's.
    for (let asked = 0, next: string | undefined = file; next && asked < MOST_PACKAGES_ASKED; asked++) {
      const owner = packageOf(next);
      if (!owner) break;
      const types = this.#typesOf(owner, next, () => this.signaturesOf(fn, site));
      const signatures = types?.signaturesOf(fn, site, file);
      if (!types || signatures) return signatures;
      hasTypes ||= !types.isEmpty || types.notes.length > 0;
      next = firstRequirerOf(owner);
    }
    if (!hasTypes && isInstalled(file))
      this.notes.add(`no type declarations are installed for ${packageOf(file)?.name}`);
    return undefined;
  }

  memberAt(site: Site): Declaration | undefined {
    const chain = chainOf(isObject(site.receiver) ? site.receiver : site.holder);
    for (const link of chain) {
      const maker = isCallable(link) ? link : constructorOf(link);
      const file = maker && fileOf(maker);
      const owner = file && packageOf(file);
      const declaration = owner && this.#typesOf(owner, file, () => this.memberAt(site))?.memberAt(site);
      if (declaration) return declaration;
    }
    // A plain object does not say who made it, but its methods may have been matched already.
    const acquainted = readingsSoFar().find(({ types }) => chain.some((link) => types?.knows(link)));
    return acquainted?.types?.memberAt(site);
  }

  moduleComment(name: string): string | undefined {
    const file = loadedFiles().find((loaded) => isInstalled(loaded) && packageOf(loaded)?.name === name);
    const owner = file && packageOf(file);
    return owner ? this.#typesOf(owner, file, () => this.moduleComment(name))?.comment : undefined;
  }

  #typesOf(owner: Package, file: string, question: () => unknown): PackageTypes | undefined {
    const reading = this.#readings.get(file) ?? readingFor(owner, file);
    this.#readings.set(file, reading);
    const { types } = reading;
    for (const note of types?.notes ?? []) this.notes.add(note);
    if (!types) this.#unanswered.push(question);
    return types;
  }

  /** Returns whether there is more to wait for. */
  #askAgain(): boolean {
    const questions = this.#unanswered;
    this.#unanswered = [];
    for (const question of questions) question();
    return this.isLoading;
  }
}
