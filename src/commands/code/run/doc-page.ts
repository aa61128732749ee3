import { nameOfFunction } from '../../../describe/chain.js';
import { previewOf, typeOf, type View, viewOf, withLazyMethods } from '../../../describe/index.js';
import { isCallable, isObject } from '../../../engine/reflect.js';
import { docRows } from '../../../panel/doc-rows.js';
import type { Location, Signature } from '../../../report.js';
import type { Doc, FunctionInfo, SignatureReader } from '../../../signatures/index.js';
import { separated } from '../../../text/blocks.js';
import { highlightLine } from '../../../text/highlight.js';
import { formatLocation, shortPath } from '../../../text/path.js';
import { type Row, span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import { memberRows } from './doc-members.js';
import { declarationRows } from './doc-signature.js';
import { manifestOf } from './modules.js';
import { classOf, type Target } from './target.js';

export interface Topic extends Target {
  label: string;
  /** The name that it was imported by. */
  module?: string;
}

const SOURCES: Record<Signature['from'], string> = {
  declaration: 'from its declaration',
  jsdoc: 'from its JSDoc',
  source: 'from its source',
  arity: 'its parameters are unknown',
};

const PREVIEW_WIDTH = 200;

function factsRows(facts: (string | false | undefined)[], width: number): Row[] {
  const text = facts.filter(Boolean).join(' · ');
  return text ? wrap([span(text, 'dim')], width) : [];
}

function placeText(location: Location | undefined): string | undefined {
  return location && formatLocation(location);
}

/** Overloads that share a doc, or have none of their own, stand together above it. */
function groupByDoc({ signatures, docs }: FunctionInfo): { overloads: Signature[]; doc: Doc | undefined }[] {
  const groups: ReturnType<typeof groupByDoc> = [];
  for (const [index, signature] of signatures.entries()) {
    const [doc, last] = [docs[index], groups.at(-1)];
    if (last && (!doc || JSON.stringify(doc) === JSON.stringify(last.doc))) last.overloads.push(signature);
    else groups.push({ overloads: [signature], doc });
  }
  return groups;
}

function functionRows(info: FunctionInfo, width: number): Row[] {
  const { inheritedFrom, signatures } = info;
  const inherited = inheritedFrom && `constructor inherited from ${inheritedFrom}`;
  const facts = factsRows([placeText(info.locate()), SOURCES[signatures[0]?.from ?? 'arity'], inherited], width);
  return separated(
    groupByDoc(info).flatMap(({ overloads, doc }, index) => [
      [...overloads.flatMap((signature) => declarationRows(signature, width)), ...(index === 0 ? facts : [])],
      doc ? docRows(doc, width) : [],
    ]),
  );
}

function moduleRows(
  name: string,
  { file }: View,
  info: FunctionInfo | undefined,
  reader: SignatureReader,
  width: number,
): Row[] {
  const manifest = manifestOf(name);
  const comment = reader.moduleDoc(name);
  // A package that is one function has that function's comment.
  const isOwn = comment?.description !== info?.docs[0]?.description;
  const doc = (isOwn && comment) || { description: manifest?.description ?? '', tags: [] };
  const title = [span(`module ${name}`, 'heading'), span(manifest ? ` ${manifest.version}` : '', 'dim')];
  const place = file !== undefined && !file.startsWith('node:') && shortPath(file);
  return separated([[...wrap(title, width), ...factsRows([place !== name && place], width)], docRows(doc, width)]);
}

/** What the value's place says of it, and then what its class does. */
function valueRows({ value, label, site, accessor }: Topic, reader: SignatureReader, width: number): Row[] {
  const attribute = site && reader.attributeInfo(site);
  const isUnread = accessor !== undefined && value === undefined;
  const type = attribute?.type ?? (isUnread ? 'unknown' : typeOf(value));
  const shown = isObject(value) || isUnread ? '' : ` = ${previewOf(value, PREVIEW_WIDTH)}`;
  const valueClass = isObject(value) || !site ? classOf(value) : undefined;
  const described = attribute?.doc && accessor ? accessor : (valueClass ?? accessor);
  const info = described && reader.functionInfo(described);
  const classDoc = described === valueClass ? info?.docs.find((doc) => doc?.description) : undefined;
  const doc =
    attribute?.doc ?? (classDoc && { ...classDoc, tags: classDoc.tags.filter(({ name }) => name !== 'param') });
  const title = [span(label, 'strong'), ...highlightLine(`: ${type}${shown}`)];
  const kind = valueClass && isObject(value) && `an instance of ${nameOfFunction(valueClass)}`;
  return separated([
    [...wrap(title, width, 2), ...factsRows([placeText(info?.locate()), kind], width)],
    doc ? docRows(doc, width) : [],
  ]);
}

/** The whole page on a value. */
export function topicRows(topic: Topic, reader: SignatureReader, width: number): Row[] {
  const { value, site } = topic;
  const view = viewOf(value, { private: false });
  const info = isCallable(value) ? reader.functionInfo(value, site) : undefined;
  const module = topic.module ?? (view.file?.startsWith('node:') && !isCallable(value) ? view.file : undefined);
  return separated([
    module === undefined ? [] : moduleRows(module, view, info, reader, width),
    info ? functionRows(info, width) : [],
    info || module !== undefined ? [] : valueRows(topic, reader, width),
    isObject(value) || !site ? memberRows(withLazyMethods(view, reader), reader, width) : [],
  ]);
}
