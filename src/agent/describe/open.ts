import { types } from 'node:util';
import { formatCount } from '../../text/count.js';
import { bridgeTo } from '../inspector/bridge.js';
import { innermostTarget } from '../inspector/containers.js';
import { constructorOf, findDescriptor, isCallable, isObject, ownValue } from '../inspector/reflect.js';
import { hasInspector } from '../inspector/session.js';
import { chainOf, isForeign, isNamed, LONGEST_CHAIN, namedChainOf, nameOfFunction, targetOf, typeOf } from './chain.js';
import { partsOfSelf } from './contents.js';
import { gatherObject, gatherPrimitive, Members } from './gather.js';
import { readQuietly } from './getters.js';
import { gridOf } from './grid.js';
import type { Inspection } from './inspection.js';
import { inspectionOf, summaryOf } from './preview.js';
import { hasItems, selfDataOf, selfViewOf } from './self-view.js';
import { listOf, PREVIEW_WIDTH } from './slots.js';
import type { Grid, Link, SelfView, SlotList, View, ViewOptions } from './view.js';
import { commonJsFile } from './viewers/module.js';
import { linesOfString } from './viewers/primitive.js';
import { viewerFor } from './viewers/table.js';
import type { Parts } from './viewers/viewer.js';

interface Content extends Parts {
  kind: string;
  type: string;
  chain: Link[];
  members: Members;
  grid?: Grid;
  selfView?: SelfView;
}

/** Wraps a primitive in the user's realm, whose prototypes are the ones it really has. */
let box: ((value: unknown) => object) | undefined;

function openPrimitive(value: unknown, inspection: Inspection, { fold = 'shared' }: ViewOptions): Content {
  box ??= bridgeTo().run('({}).valueOf.call.bind(({}).valueOf)') as (value: unknown) => object;
  const members = new Members(inspection, fold === 'none' ? fold : 'shared');
  const chain = value === null || value === undefined ? [] : chainOf(box(value));
  gatherPrimitive(value, chain, members);
  const isLong = typeof value === 'string' && (value.length > PREVIEW_WIDTH / 2 || value.includes('\n'));
  return { kind: 'primitive', type: typeOf(value), chain, members, text: isLong ? linesOfString(value) : undefined };
}

function partsOf(value: object, inspection: Inspection): Parts & { kind: string } {
  const viewer = viewerFor(value);
  const parts = { kind: viewer.kind, ...viewer.open(value, inspection) };
  if (parts.kind !== 'object') return parts;
  const file = commonJsFile(value, inspection);
  const isModule = file !== undefined || ownValue(value, '__esModule') === true;
  return isModule ? { ...parts, kind: 'module', file, routineKeys: ['__esModule'] } : parts;
}

function openObject(
  value: object,
  inspection: Inspection,
  { fold = 'shared', forceGrid = false }: ViewOptions,
): Content {
  const own = partsOf(value, inspection);
  const selfView = own.kind === 'module' ? undefined : (forceGrid ? selfDataOf : selfViewOf)(value, inspection);
  const parts = selfView ? { ...own, ...partsOfSelf(selfView, inspection) } : own;
  if (selfView?.total) inspection.note(`only its first ${formatCount(parts.entries?.total ?? 0)} items were read`);
  if (forceGrid && !selfView && own.kind === 'object' && hasItems(value))
    inspection.note('its items could not be read under the guard · give them yourself, as in [...x]');
  const chain = namedChainOf(value);
  const members = new Members(inspection, fold === 'builtin' && !parts.isData ? 'shared' : fold);
  const hidden = {
    builtin: parts.routineKeys ?? [],
    shared: isCallable(value) ? ['arguments', 'caller'] : [],
    none: [],
  };
  const leftOut = new Set(hidden[fold]);
  const keys = parts.keys ?? inspection.keysOf(value);
  const shown = leftOut.size > 0 ? keys.filter((key) => !leftOut.has(key)) : keys;
  gatherObject({ value, keys: shown, leftOut, chain, kind: parts.kind }, members);

  const rows = selfView?.data ?? value;
  const array = Array.isArray(rows) && parts.entries?.total === rows.length ? rows : undefined;
  const grid =
    array || forceGrid ? gridOf(parts.entries ?? members.attributes, array, inspection, forceGrid) : undefined;
  const size =
    grid?.kind === 'matrix'
      ? [selfView?.total ?? grid.totalRows, grid.totalColumns].map(formatCount).join('×')
      : parts.size;
  const type = parts.kind === 'object' && !constructorOf(value) ? chain.find(isNamed)?.name : undefined;
  return { ...parts, type: type ?? typeOf(value), chain, members, grid, size, selfView };
}

function openProxy(proxy: object, inspection: Inspection, options: ViewOptions): Content {
  const layers = viewerFor(proxy).open(proxy, inspection);
  const target = innermostTarget(proxy);
  const inner = target
    ? openObject(target, inspection, options)
    : { chain: [], members: new Members(inspection, 'none') };
  return { ...inner, kind: 'proxy', type: 'Proxy', internals: layers.internals };
}

function openAny(value: unknown, inspection: Inspection, options: ViewOptions): Content {
  if (!isObject(value)) return openPrimitive(value, inspection, options);
  try {
    const content = (types.isProxy(value) ? openProxy : openObject)(value, inspection, options);
    remarkOn(value, content.chain, inspection);
    return content;
  } catch (error) {
    // Objects made by native code can throw from plain reflection.
    inspection.note(`its members cannot be listed: ${inspection.preview(error, PREVIEW_WIDTH)}`);
    return { kind: 'object', type: typeOf(value), chain: [], members: new Members(inspection, 'none') };
  }
}

/** Opens any value for looking. Runs none of its code outside the guard, and never throws. */
export function viewOf(
  value: unknown,
  options: ViewOptions = {},
  inspection = inspectionOf(value, options.preferences),
): View {
  const content = openAny(value, inspection, options);
  const { kind, type, chain, members, entries, grid, text, size, file, selfView } = content;
  const target = targetOf(value);
  let internals: SlotList | undefined;
  let summary: string | undefined;
  return {
    ...{ value, kind, type, chain, entries, grid, text, size, file, selfView },
    get summary() {
      summary ??= summaryOf(inspection, PREVIEW_WIDTH);
      return summary;
    },
    callable: isCallable(target) ? target : undefined,
    attributes: members.attributes,
    methods: members.methods,
    folded: members.folded,
    internals: () => (internals ??= listOf(content.internals?.() ?? [])),
    notes: inspection.notes,
    renewBudget: () => inspection.renewBudget(),
  };
}

function integrityOf(value: object): string | undefined {
  if (Object.isExtensible(value) || types.isModuleNamespaceObject(value)) return undefined;
  if (Object.isFrozen(value)) return 'frozen';
  return Object.isSealed(value) ? 'sealed' : 'not extensible';
}

function falseConstructor(value: object, chain: Link[]): string | undefined {
  const real = chain.find((link) => link.type);
  const claimed: unknown = findDescriptor(value, 'constructor')?.value;
  if (!real || isCallable(value) || !isCallable(claimed) || claimed === real.type) return undefined;
  // A prototype's own `constructor` names its instances' class, and a prototype with none leaves that to them.
  const itsPrototype = ownValue(claimed, 'prototype');
  if (itsPrototype === value || itsPrototype === chain[0]?.prototype) return undefined;
  return `its constructor property says ${nameOfFunction(claimed)}, but its prototype is ${real.name}'s`;
}

function falseTag(value: object, chain: Link[], inspection: Inspection): string | undefined {
  const descriptor = findDescriptor(value, Symbol.toStringTag);
  // This is how the language itself tags Math, JSON and its classes.
  if (!descriptor || (descriptor.writable === false && descriptor.configurable) || types.isModuleNamespaceObject(value))
    return undefined;
  const tag = readQuietly(value, Symbol.toStringTag, inspection);
  if (typeof tag !== 'string' || chain.some(({ name }) => name === tag)) return undefined;
  return `its type tag says ${inspection.preview(tag, 40)}, which is not in its prototype chain`;
}

function proxyInChain(chain: Link[]): string | undefined {
  const link = chain.findLast(({ prototype }) => types.isProxy(prototype));
  if (!link) return undefined;
  return targetOf(link.prototype)
    ? 'a proxy in its prototype chain may answer to more names than these'
    : 'its prototype chain ends at a revoked proxy';
}

/** Notes what is unusual about an object, whatever its kind. */
function remarkOn(subject: object, chain: Link[], inspection: Inspection): void {
  const value = innermostTarget(subject);
  const remarks = value && [
    integrityOf(value),
    chain.length === 0 && !types.isModuleNamespaceObject(value) && 'it has no prototype',
    chain.length === LONGEST_CHAIN && `only its nearest ${LONGEST_CHAIN} prototypes are shown`,
    chain.some(isForeign) && 'it comes from another realm',
    falseConstructor(value, chain),
    falseTag(value, chain, inspection),
    proxyInChain(chain),
  ];
  for (const remark of remarks ?? []) if (remark) inspection.note(remark);
  if (!hasInspector())
    inspection.note('no inspector here: getters, #private members, closures and locations are missing');
}
