import { type Callable, constructorOf, isCallable } from '../engine/reflect.js';
import { host } from '../host.js';
import { nameOfFunction } from './chain.js';
import { instancePrototype } from './classes.js';
import type { Members } from './gather.js';
import { isNodesOwn, readExportsAhead } from './getters.js';
import type { Key } from './keys.js';
import { namedChainOf } from './link-names.js';
import type { Look } from './look.js';
import { declaredPrivateSlot, type PrivateMember, privateMembersOf, privateSlot } from './private-slots.js';
import { ownPlace } from './property-slot.js';
import type { Link, Slot } from './view.js';

function privateMembersOn(value: object, chain: Link[], look: Look): PrivateMember[] {
  if (!look.showsPrivate || constructorOf(value)) return [];
  const types = chain.flatMap(({ type }) => type ?? []).reverse();
  return [
    ...types.flatMap((type) => privateMembersOf(type, false)),
    ...(isCallable(value) ? privateMembersOf(value, true) : []),
  ];
}

interface Source {
  /** Never a proxy. */
  value: object;
  keys: Key[];
  leftOut: Set<Key>;
  chain: Link[];
  kind: string;
}

function gatherInstanceSide(type: Callable, members: Members): void {
  const { look } = members;
  const prototype = instancePrototype(type);
  if (!prototype) return;
  const declaredBy = (link: Link | undefined): Slot[] => {
    const declarer = link ? link.type : type;
    if (!declarer || !look.showsPrivate) return [];
    return privateMembersOf(declarer, false).map((member) => declaredPrivateSlot(member, look));
  };
  const owner = nameOfFunction(type);
  members.gather({
    own: { ...ownPlace(prototype), owner, flags: ['instance'], lacksInstance: true, step: '.prototype' },
    ownKeys: look.keysOf(prototype).filter((key) => key !== 'constructor'),
    chain: namedChainOf(prototype),
    privatesOf: declaredBy,
  });
}

/** Gathers an object's members. A class has two sides: its statics, and what its instances get. */
export function gatherObject({ value, keys, leftOut, chain, kind }: Source, members: Members): void {
  const { look } = members;
  const own = {
    ...ownPlace(value),
    assignee: look.root,
    flags: kind === 'class' ? ['static'] : [],
    lacksInstance: !isCallable(value) && constructorOf(value) !== undefined,
  };
  const privates = privateMembersOn(value, chain, look);
  const slotsOf = (some: PrivateMember[]): Slot[] => some.map((member) => privateSlot(value, member, privates, look));
  // Private fields stand with the own members and private methods with their class's, but Node's own come last.
  const nodes = privates.filter(({ type }) => isNodesOwn(type));
  const standsWith = (link: Link | undefined, member: PrivateMember): boolean =>
    !nodes.includes(member) && (member.isStatic || member.kinds[0] === 'field' ? !link : link?.type === member.type);
  const privatesOf = (link: Link | undefined): Slot[] => slotsOf(privates.filter((member) => standsWith(link, member)));
  if (kind === 'module') readExportsAhead(value, keys, look);
  members.gather({ own, ownKeys: keys, leftOut, chain, privatesOf, isModule: kind === 'module' || value === host });
  members.add(slotsOf(nodes));
  if (kind === 'class') gatherInstanceSide(value as Callable, members);
}

/** A primitive has the members of its wrapper, less a string's characters. */
export function gatherPrimitive(value: unknown, chain: Link[], members: Members): void {
  const own = { ...ownPlace(Object(value)), receiver: value };
  members.gather({ own, ownKeys: typeof value === 'string' ? ['length'] : [], chain, privatesOf: () => [] });
}
