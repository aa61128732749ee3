import { types } from 'node:util';
import { bridgeTo } from '../engine/bridge.js';

import { innermostTarget } from '../engine/containers.js';
import { constructorOf, isCallable, isObject, ownValue } from '../engine/reflect.js';
import { PLAIN_PROTOTYPE } from '../report.js';
import { formatCount } from '../text/count.js';
import { chainOf, typeOf } from './chain.js';
import { Members } from './gather.js';
import { gridOf } from './grid.js';
import { namedChainOf } from './link-names.js';
import type { Look } from './look.js';
import { gatherObject, gatherPrimitive } from './member-sources.js';
import { lookAt, summaryOf } from './preview.js';
import { remarkOn } from './remarks.js';
import { listOf, PREVIEW_WIDTH } from './slots.js';
import type { Grid, Link, SlotList, View, ViewOptions } from './view.js';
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
}

/** Wraps a primitive in the user's realm, whose prototypes are the ones it really has. */
let box: ((value: unknown) => object) | undefined;

function openPrimitive(value: unknown, look: Look, { fold = 'shared' }: ViewOptions): Content {
  box ??= bridgeTo().run('({}).valueOf.call.bind(({}).valueOf)') as (value: unknown) => object;
  const members = new Members(look, fold === 'none' ? fold : 'shared');
  const chain = value === null || value === undefined ? [] : chainOf(box(value));
  gatherPrimitive(value, chain, members);
  const isLong = typeof value === 'string' && (value.length > PREVIEW_WIDTH / 2 || value.includes('\n'));
  return { kind: 'primitive', type: typeOf(value), chain, members, text: isLong ? linesOfString(value) : undefined };
}

function partsOf(value: object, look: Look): Parts & { kind: string } {
  const viewer = viewerFor(value);
  const parts = { kind: viewer.kind, ...viewer.open(value, look) };
  if (parts.kind !== 'object') return parts;
  const file = commonJsFile(value, look);
  const isModule = file !== undefined || ownValue(value, '__esModule') === true;
  return isModule ? { ...parts, kind: 'module', file, routineKeys: ['__esModule'] } : parts;
}

function openObject(value: object, look: Look, { fold = 'shared', forceGrid = false }: ViewOptions): Content {
  const parts = partsOf(value, look);
  const chain = namedChainOf(value);
  const members = new Members(look, fold === 'builtin' && !parts.isData ? 'shared' : fold);
  const hidden = {
    builtin: parts.routineKeys ?? [],
    shared: isCallable(value) ? ['arguments', 'caller'] : [],
    none: [],
  };
  const leftOut = new Set(hidden[fold]);
  const keys = parts.keys ?? look.keysOf(value);
  const shown = leftOut.size > 0 ? keys.filter((key) => !leftOut.has(key)) : keys;
  gatherObject({ value, keys: shown, leftOut, chain, kind: parts.kind }, members);

  const array = Array.isArray(value) && parts.entries?.total === value.length ? value : undefined;
  const grid = array || forceGrid ? gridOf(parts.entries ?? members.attributes, array, look, forceGrid) : undefined;
  const size = grid?.kind === 'matrix' ? [grid.totalRows, grid.totalColumns].map(formatCount).join('×') : parts.size;
  const type = parts.kind === 'object' && !constructorOf(value) ? chain.find(isNamed)?.name : undefined;
  return { ...parts, type: type ?? typeOf(value), chain, members, grid, size };
}

function isNamed({ name, prototype }: Link): boolean {
  return name !== PLAIN_PROTOTYPE && !isCallable(prototype) && !types.isProxy(prototype);
}

function openProxy(proxy: object, look: Look, options: ViewOptions): Content {
  const layers = viewerFor(proxy).open(proxy, look);
  const target = innermostTarget(proxy);
  const inner = target ? openObject(target, look, options) : { chain: [], members: new Members(look, 'none') };
  return { ...inner, kind: 'proxy', type: 'Proxy', internals: layers.internals };
}

function open(value: unknown, look: Look, options: ViewOptions): Content {
  if (!isObject(value)) return openPrimitive(value, look, options);
  try {
    const content = (types.isProxy(value) ? openProxy : openObject)(value, look, options);
    remarkOn(value, content.chain, look);
    return content;
  } catch (error) {
    // Objects made by native code can throw from plain reflection.
    look.note(`its members cannot be listed: ${look.preview(error, PREVIEW_WIDTH)}`);
    return { kind: 'object', type: typeOf(value), chain: [], members: new Members(look, 'none') };
  }
}

/** Opens any value for looking. Runs none of its code outside the guard, and never throws. */
export function viewOf(value: unknown, options: ViewOptions = {}): View {
  const look = lookAt(value, options.private);
  const { kind, type, chain, members, entries, grid, text, size, file, ...content } = open(value, look, options);
  const target = isObject(value) ? innermostTarget(value) : undefined;
  let internals: SlotList | undefined;
  let summary: string | undefined;
  return {
    ...{ value, kind, type, chain, entries, grid, text, size, file },
    get summary() {
      summary ??= summaryOf(look, PREVIEW_WIDTH);
      return summary;
    },
    callable: isCallable(target) ? target : undefined,
    attributes: members.attributes,
    methods: members.methods,
    folded: members.folded,
    internals: () => (internals ??= listOf(content.internals?.() ?? [])),
    notes: look.notes,
    renewBudget: () => look.renewBudget(),
  };
}
