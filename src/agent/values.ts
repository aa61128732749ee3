import { builtIns } from '../host.js';
import type { Report } from '../protocol/report.js';
import { Refusal, type Steps } from '../protocol/steps.js';
import type { Chain, MemberRequest, Subject, Values } from '../protocol/values.js';
import { targetOf } from './describe/chain.js';
import {
  describe,
  FULL_LIMITS,
  type Link,
  locationOfLink,
  reportOf,
  type Slot,
  type SlotList,
  type View,
  viewOf,
  withLazyMethods,
} from './describe/index.js';
import { keyName } from './describe/keys.js';
import { briefOf } from './describe/prompt.js';
import { listOf } from './describe/slots.js';
import type { ViewOptions } from './describe/view.js';
import { isObject, ownKeys } from './inspector/reflect.js';
import { scanCount, scanScripts } from './inspector/scripts.js';
import { hasInspector } from './inspector/session.js';
import { withDeclarations } from './signatures/index.js';
import type { Workspace } from './workspace.js';

const MEMBERS_AT_ONCE = 20_000;
const MOST_NAMED_IN_A_LINK = 30;
const NONE = listOf([]);

function declaredReport(view: View, width = Infinity): Steps<Report> {
  return withDeclarations((reader) => reportOf(view, reader, { ...FULL_LIMITS, width }));
}

function byName(a: Slot, b: Slot): number {
  const [left, right] = [a.name.toLowerCase(), b.name.toLowerCase()];
  return left < right ? -1 : Number(left > right);
}

function* select(list: SlotList, { own, grep, sort }: MemberRequest): Steps<SlotList> {
  if (!own && !grep && !sort) return list;
  const pattern = grep && new RegExp(grep.source, grep.flags);
  const keeps = (slot: Slot): boolean => (!own || slot.owner === null) && (pattern?.test(slot.name) ?? true);
  const pages: Slot[][] = [];
  for (let start = 0; start < list.total; start += MEMBERS_AT_ONCE) {
    pages.push(list.slice(start, start + MEMBERS_AT_ONCE).filter(keeps));
    yield { progress: `Listing the members ${Math.floor((start / list.total) * 100)}%` };
  }
  return listOf(sort ? pages.flat().sort(byName) : pages.flat());
}

function* memberReport(whole: View, request: MemberRequest): Steps<Report> {
  const { section, own, grep, width } = request;
  const other = section === 'methods' ? 'attributes' : 'methods';
  // Declarations can show a getter to be a method, so they come before the choice of members.
  const view = yield* withDeclarations((reader) => withLazyMethods(whole, reader));
  const list = yield* select(view[section], request);
  const folded = own || grep ? [] : view.folded.map((counts) => ({ ...counts, [other]: 0 }));
  const noData = { entries: undefined, grid: undefined, text: undefined, selfView: undefined, internals: () => NONE };
  return yield* declaredReport({ ...view, ...noData, [other]: NONE, [section]: list, folded }, width);
}

function linkOf(link: Link): Chain['links'][number] {
  const holder = targetOf(link.prototype);
  const keys = holder && (ownKeys(holder) ?? []).filter((key) => key !== 'constructor');
  const members = keys && { total: keys.length, names: keys.slice(0, MOST_NAMED_IN_A_LINK).map(keyName) };
  return { name: link.name, location: locationOfLink(link), members };
}

export function valuesOf(workspace: Workspace): Values {
  const open = (subject: Subject, options: ViewOptions): View =>
    viewOf(workspace.valueOf(subject), { ...options, preferences: workspace.preferences });

  return {
    brief: (subject, request) =>
      briefOf(workspace.valueOf(subject), subject.name ?? '_', request, workspace.preferences),

    report(subject, { all, width = Infinity, isWhole }) {
      const [value, { preferences }] = [workspace.valueOf(subject), workspace];
      const options = { all, declarations: true };
      return isWhole
        ? describe(value, options, undefined, { ...preferences, digits: undefined })
        : describe(value, options, width, preferences);
    },

    members: (subject, request) => memberReport(open(subject, { fold: request.all ? 'none' : 'shared' }), request),

    table(subject, width) {
      const view = open(subject, { forceGrid: true });
      if (!isObject(view.value) || !view.grid?.totalRows) {
        throw new Refusal(`There are no rows to make a table of in ${view.summary}`);
      }
      const table = { ...view, attributes: NONE, methods: NONE, internals: () => NONE, text: undefined, folded: [] };
      return declaredReport(table, width);
    },

    chain(subject) {
      const { chain, type, notes } = open(subject, {});
      return { type, links: chain.map(linkOf), notes: notes.filter((note) => note.includes('prototype')) };
    },

    variables() {
      const record = builtIns.Object.create(null);
      for (const { name, reading } of workspace.scope.variables()) {
        if (reading.state === 'value') record[name] = reading.value;
      }
      return workspace.hold({ value: record, name: 'workspace' });
    },

    prepare() {
      if (hasInspector() && scanCount() === 0) scanScripts();
    },
  };
}
