import { types } from 'node:util';
import type { Declaration, Package } from '../../../../protocol/declarations.js';
import type { Steps } from '../../../../protocol/steps.js';
import { proxyParts } from '../../../inspector/containers.js';
import { closureOf } from '../../../inspector/functions.js';
import { type Callable, constructorOf, findDescriptor, isCallable, isObject } from '../../../inspector/reflect.js';
import { isInstalled } from '../../../loader/paths.js';
import type { Site } from '../../info.js';
import { isBuiltIn } from '../built-ins.js';
import type { MatchedSignature } from '../graph.js';
import { declaredKey, linksBelow, ownEntries, withPrototypes } from '../walk.js';
import { fileOf, isUsers, LoadedPackages, type Origin, packageOf } from './locate.js';
import { type PackageTypes, requestFor, requestsSoFar, type TypesRequest } from './package-types.js';

function isBuiltInClass(link: object): boolean {
  const type = isCallable(link) ? link : constructorOf(link);
  return type !== undefined && isBuiltIn(type);
}

/** Asks installed packages' declarations, for one look at a value, and keeps track of those that are not there yet. */
export class PackageQuestions {
  readonly notes = new Set<string>();
  readonly #requests = new Map<string, TypesRequest>();
  readonly #loaded = new LoadedPackages();
  readonly #proxies = new WeakMap<object, Map<string, MatchedSignature[]>>();
  /** One package's answer can lead to another package, so these are put again until nothing more is awaited. */
  #unanswered: (() => unknown)[] = [];

  get isLoading(): boolean {
    return [...this.#requests.values()].some(({ isAnswered }) => !isAnswered);
  }

  *loaded(): Steps<void> {
    do while (this.isLoading) yield { forTypes: {} };
    while (this.#askAgain());
  }

  /** Asks the packages of the value that has the function, then the function's own, then those that use them. */
  signaturesOf(fn: Callable, site: Site | undefined): MatchedSignature[] | undefined {
    if (isUsers(fn)) return undefined;
    const question = (): unknown => this.signaturesOf(fn, site);
    const behindProxy = site && this.methodsBehind(site.receiver).get(declaredKey(site.key) ?? '');
    if (behindProxy && types.isProxy(site.holder)) return behindProxy;
    const file = fileOf(fn);
    const holders = site ? this.#originsAlong(site) : [];
    const own = file && packageOf(file) ? [...this.#loaded.exportersOf([fn], file), { file }] : [];
    const near = [...holders, ...own];
    // A package that leads to the function by identity comes before any that only has a type which fits.
    for (const origin of near) {
      const declared = this.#typesOf(origin, question);
      if (!declared) return undefined;
      const signatures = declared.leadsTo(fn, site, file) && declared.signaturesOf(fn, site, file);
      if (signatures) return signatures;
    }
    let hasTypes = false;
    for (const origin of this.#loaded.withDependents(near)) {
      const declared = this.#typesOf(origin, question);
      const signatures = declared?.signaturesOf(fn, site, file);
      if (!declared || signatures) return signatures;
      hasTypes ||= !declared.isEmpty || declared.notes.length > 0;
    }
    if (!hasTypes && file && isInstalled(file))
      this.notes.add(`no type declarations are installed for ${packageOf(file)?.name}`);
    return undefined;
  }

  /** For a built-in function: what a package declares that exports it, or whose class inherits it. */
  redeclared(fn: Callable, site: Site): MatchedSignature[] | undefined {
    for (const origin of this.#originsAlong(site)) {
      const { signatures } = this.#typesOf(origin, () => this.redeclared(fn, site))?.memberAt(site) ?? {};
      if (signatures) return signatures;
    }
    return this.#acquainted(site)?.memberAt(site)?.signatures;
  }

  memberAt(site: Site): Declaration | undefined {
    for (const origin of this.#originsAlong(
      site,
      withPrototypes(isObject(site.receiver) ? site.receiver : site.holder),
    )) {
      const declaration = this.#typesOf(origin, () => this.memberAt(site))?.memberAt(site);
      if (declaration) return declaration;
    }
    return this.#acquainted(site)?.memberAt(site);
  }

  /** The methods that are declared for a package's proxy, by key. No trap runs. */
  methodsBehind(value: unknown): Map<string, MatchedSignature[]> {
    if (!isObject(value) || !types.isProxy(value)) return new Map();
    const known = this.#proxies.get(value);
    if (known) return known;
    const parts = proxyParts(value);
    const trap = parts && !parts.revoked && findDescriptor(parts.handler, 'get')?.value;
    const file = isCallable(trap) && fileOf(trap);
    if (!parts || parts.revoked || !file || !packageOf(file)) return new Map();
    // A trap reaches the client that it works for through its target, its handler or its closure.
    const held = [parts.target, parts.handler].flatMap((part) => [
      part,
      ...ownEntries(part).map(([, member]) => member),
    ]);
    const clients = [...held, ...Object.values(closureOf(trap)?.[0]?.variables ?? {})].filter(isObject);
    let methods = new Map<string, MatchedSignature[]>();
    for (const origin of this.#loaded.withDependents([{ file }])) {
      const declared = this.#typesOf(origin, () => this.methodsBehind(value));
      if (!declared) return methods;
      methods = declared.methodsOfProxy(value, clients);
      if (methods.size > 0) break;
    }
    this.#proxies.set(value, methods);
    return methods;
  }

  /** The types of the packages that the user's code loaded, and of those that have been looked at. */
  inUse(): { owner: Package; types: PackageTypes }[] {
    for (const origin of this.#loaded.direct()) this.#typesOf(origin, () => this.inUse());
    return requestsSoFar().flatMap(({ owner, types }) => (types && !types.isEmpty ? { owner, types } : []));
  }

  #originsAlong(site: Site, links = [...linksBelow(site), site.holder]): Origin[] {
    return links.flatMap((link) => {
      const origin = this.#loaded.originOf(link, link !== site.receiver) ?? this.#loaded.originOfGetter(link, site.key);
      return origin ? [...this.#loaded.exportersOf(links, origin.file), origin] : [];
    });
  }

  /** A plain object does not say who made it, but its methods may have been matched already. */
  #acquainted({ receiver, holder }: Site): PackageTypes | undefined {
    const links = withPrototypes(isObject(receiver) ? receiver : holder).filter((link) => !isBuiltInClass(link));
    return requestsSoFar().find(({ types }) => links.some((link) => types?.knows(link)))?.types;
  }

  moduleComment(name: string): string | undefined {
    const file = this.#loaded.files.find((loaded) => isInstalled(loaded) && packageOf(loaded)?.name === name);
    return file && this.#typesOf({ file }, () => this.moduleComment(name))?.comment;
  }

  /** Undefined while they are being read, and then `question` is put again later. */
  #typesOf({ file, maker }: Origin, question: () => unknown): PackageTypes | undefined {
    const request = this.#requests.get(file) ?? requestFor(file, this.#loaded);
    this.#requests.set(file, request);
    const { types } = request;
    for (const note of types?.notes ?? []) this.notes.add(note);
    if (!types) this.#unanswered.push(question);
    if (maker) types?.meetClass(maker, file);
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
