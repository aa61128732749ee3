import { types } from 'node:util';
import { innermostTarget } from '../engine/containers.js';
import { findDescriptor, isCallable, ownDescriptor } from '../engine/reflect.js';
import { hasInspector } from '../engine/session.js';
import { holderOf, isForeign, LONGEST_CHAIN, nameOfFunction } from './chain.js';
import { readQuietly } from './getters.js';
import type { Look } from './look.js';
import type { Link } from './view.js';

function integrityOf(value: object): string | undefined {
  if (Object.isExtensible(value) || types.isModuleNamespaceObject(value)) return undefined;
  if (Object.isFrozen(value)) return 'frozen';
  return Object.isSealed(value) ? 'sealed' : 'not extensible';
}

function falseConstructor(value: object, chain: Link[]): string | undefined {
  const real = chain.find((link) => link.type);
  const claimed: unknown = findDescriptor(value, 'constructor')?.value;
  if (!real || isCallable(value) || !isCallable(claimed) || claimed === real.type) return undefined;
  // A prototype's own `constructor` names its instances' class.
  if (ownDescriptor(claimed, 'prototype')?.value === value) return undefined;
  return `its constructor property says ${nameOfFunction(claimed)}, but its prototype is ${real.name}'s`;
}

function falseTag(value: object, chain: Link[], look: Look): string | undefined {
  const descriptor = findDescriptor(value, Symbol.toStringTag);
  // This is how the language itself tags Math, JSON and its classes.
  if (!descriptor || (descriptor.writable === false && descriptor.configurable) || types.isModuleNamespaceObject(value))
    return undefined;
  const tag = readQuietly(value, Symbol.toStringTag, look);
  if (typeof tag !== 'string' || chain.some(({ name }) => name === tag)) return undefined;
  return `its type tag says ${look.preview(tag, 40)}, which is not in its prototype chain`;
}

function proxyInChain(chain: Link[]): string | undefined {
  const link = chain.findLast(({ prototype }) => types.isProxy(prototype));
  if (!link) return undefined;
  return holderOf(link)
    ? 'a proxy in its prototype chain may answer to more names than these'
    : 'its prototype chain ends at a revoked proxy';
}

/** Notes what is unusual about an object, whatever its kind. */
export function remarkOn(subject: object, chain: Link[], look: Look): void {
  const value = innermostTarget(subject);
  const remarks = value && [
    integrityOf(value),
    chain.length === 0 && !types.isModuleNamespaceObject(value) && 'it has no prototype',
    chain.length === LONGEST_CHAIN && `only its nearest ${LONGEST_CHAIN} prototypes are shown`,
    chain.some(isForeign) && 'it comes from another realm',
    falseConstructor(value, chain),
    falseTag(value, chain, look),
    proxyInChain(chain),
  ];
  for (const remark of remarks ?? []) if (remark) look.note(remark);
  if (!hasInspector()) look.note('no inspector here: getters, #private members, closures and locations are missing');
}
