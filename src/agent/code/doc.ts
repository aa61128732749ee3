import type { DocPage, DocumentedAttribute, MemberGroups } from '../../protocol/code.js';
import { groupBy } from '../../text/groups.js';
import { isNodesInheritedStatic } from '../describe/brief.js';
import { nameOfFunction } from '../describe/chain.js';
import {
  attributeOf,
  methodOf,
  previewOf,
  type Slot,
  type SlotList,
  typeOf,
  type View,
  viewOf,
  withLazyMethods,
} from '../describe/index.js';
import { FUNCTION_KEYS } from '../describe/viewers/function.js';
import { isCallable, isObject } from '../inspector/reflect.js';
import { parseDocComment } from '../signatures/doc-comment.js';
import type { FunctionInfo, SignatureReader } from '../signatures/index.js';
import { findType } from '../signatures/opened-types.js';
import { declaredInfo } from '../signatures/reader.js';
import { manifestOf } from './modules.js';
import { classOf, type Target } from './target.js';

export interface Topic extends Target {
  /** The name that it was imported by. */
  module?: string;
}

const PREVIEW_WIDTH = 200;
const MOST_LISTED = 1000;

function modulePart(
  name: string,
  { file }: View,
  info: FunctionInfo | undefined,
  reader: SignatureReader,
): DocPage['module'] {
  const manifest = manifestOf(name);
  const comment = reader.moduleDoc(name);
  // A package that is one function has that function's comment.
  const isOwn = comment?.description !== info?.docs[0]?.description;
  const doc = (isOwn && comment) || { description: manifest?.description ?? '', tags: [] };
  return { name, version: manifest?.version, file: file?.startsWith('node:') ? undefined : file, doc };
}

/** What the value's place says of it, and then what its class does. */
function valuePart({ value, label, site, accessor }: Topic, reader: SignatureReader): DocPage['value'] {
  const attribute = site && reader.attributeInfo(site);
  const isUnread = accessor !== undefined && value === undefined;
  const valueClass = isObject(value) || !site ? classOf(value) : undefined;
  const described = attribute?.doc && accessor ? accessor : (valueClass ?? accessor);
  const info = described && reader.functionInfo(described);
  const classDoc = described === valueClass ? info?.docs.find((doc) => doc?.description) : undefined;
  return {
    label,
    type: attribute?.type ?? (isUnread ? 'unknown' : typeOf(value)),
    preview: isObject(value) || isUnread ? undefined : previewOf(value, PREVIEW_WIDTH),
    location: info?.locate(),
    instanceOf: valueClass && isObject(value) ? nameOfFunction(valueClass) : undefined,
    doc: attribute?.doc ?? (classDoc && { ...classDoc, tags: classDoc.tags.filter(({ name }) => name !== 'param') }),
  };
}

function documentedAttribute(slot: Slot, reader: SignatureReader): DocumentedAttribute {
  const { name, property, flags } = slot;
  const info = property && reader.attributeInfo(property);
  return {
    name,
    isStatic: flags.includes('static'),
    type: info?.type ?? attributeOf(slot).type,
    doc: info?.doc?.description,
  };
}

function headingOf(noun: string, { owner, flags }: Slot, nearest: string | undefined): string {
  const title = flags.includes('instance') ? `Instance ${noun.toLowerCase()}` : noun;
  return owner === null || (flags.includes('instance') && owner === nearest) ? title : `${title} from ${owner}`;
}

function membersPart({ value, attributes, methods }: View, reader: SignatureReader): DocPage['members'] {
  const className = isCallable(value) ? nameOfFunction(value) : undefined;
  const isWorthListing = ({ property, flags }: Slot): boolean =>
    typeof property?.key === 'string' &&
    !(isCallable(value) && FUNCTION_KEYS.includes(property.key) && !flags.includes('instance'));
  function grouped<Member>(noun: string, list: SlotList, memberOf: (slot: Slot) => Member): MemberGroups<Member> {
    const slots = list.slice(0, MOST_LISTED).filter((slot) => list === methods || isWorthListing(slot));
    const own = slots.filter((slot) => !isNodesInheritedStatic(slot));
    const groups = groupBy(own, (slot) => headingOf(noun, slot, className));
    const internal = new Set(
      own.filter(({ name, property }) => name.startsWith('_') || (property && reader.isPrivate(property))),
    );
    return {
      groups: groups.map(({ heading, items }) => ({
        heading,
        items: items.toSorted((a, b) => Number(internal.has(a)) - Number(internal.has(b))).map(memberOf),
      })),
      unlisted: Math.max(0, list.total - MOST_LISTED),
    };
  }
  return {
    attributes: grouped('Attributes', attributes, (slot) => documentedAttribute(slot, reader)),
    methods: grouped('Methods', methods, (slot) => methodOf(slot, reader)),
  };
}

export function docPage(topic: Topic, reader: SignatureReader): DocPage {
  const { value, site } = topic;
  const view = viewOf(value, { preferences: { showsPrivate: false } });
  const info = isCallable(value) ? reader.functionInfo(value, site) : undefined;
  const module = topic.module ?? (view.file?.startsWith('node:') && !info ? view.file : undefined);
  return {
    module: module === undefined ? undefined : modulePart(module, view, info, reader),
    callable: info && { ...info.open(), location: info.locate(), inheritedFrom: info.inheritedFrom },
    value: info || module !== undefined ? undefined : valuePart(topic, reader),
    members: isObject(value) || !site ? membersPart(withLazyMethods(view, reader), reader) : undefined,
    notes: reader.notes,
  };
}

/** The page on a type's name, or on one of its fields. */
export function typePage(text: string, startsAtVariable: boolean, reader: SignatureReader): DocPage | undefined {
  const found = findType(text, reader.declarations.graphs(), startsAtVariable);
  if (!found) return undefined;
  const { path, from, field, comment, opened, namesakes } = found;
  if (field?.signatures) return { callable: declaredInfo(path, field.signatures).open(), notes: [] };
  const title = field ? `${path.slice(0, path.lastIndexOf('.'))}.${field.declaration}` : `type ${path}`;
  return { type: { title, from, doc: comment ? parseDocComment(comment) : undefined, opened, namesakes }, notes: [] };
}
