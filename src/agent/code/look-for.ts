import type { Hit } from '../../protocol/code.js';
import { GLOBAL_MODULE } from '../../protocol/declarations.js';
import { methodOf, viewOf, withLazyMethods } from '../describe/index.js';
import { keyPath } from '../describe/keys.js';
import type { Slot } from '../describe/view.js';
import type { NamedGraph } from '../signatures/declarations/index.js';
import { parseDocComment } from '../signatures/doc-comment.js';
import type { SignatureReader } from '../signatures/index.js';
import type { Target } from './target.js';

const MOST_HITS = 100;
const MOST_MEMBERS = 5_000;

interface Entry {
  name: string;
  description: string;
}

function entriesOfValue({ value, label }: Target, reader: SignatureReader): Entry[] {
  const { attributes, methods } = withLazyMethods(viewOf(value, { preferences: { showsPrivate: false } }), reader);
  const owner = /^[\w$.]+$/.test(label) ? label : '';
  const pathOf = ({ name, property }: Slot): string =>
    owner && property ? keyPath(owner, property.key, property.holder) : name;
  return [
    ...methods
      .slice(0, MOST_MEMBERS)
      .map((slot) => ({ name: pathOf(slot), description: methodOf(slot, reader).doc ?? '' })),
    ...attributes.slice(0, MOST_MEMBERS).map((slot) => ({
      name: pathOf(slot),
      description: (slot.property && reader.attributeInfo(slot.property)?.doc?.description) ?? '',
    })),
  ];
}

/** Exports, their statics, named types and their fields. A member that many types inherit is listed once. */
function entriesOfGraph({ graph, packageName, entries }: NamedGraph, mayMatch: (text: string) => boolean): Entry[] {
  const found = new Map<string, Entry>();
  const add = (path: string[], record: number, comment = ''): void => {
    const [name, identity] = [path.filter(Boolean).join('.'), `${path.at(-1)} ${record}`];
    if (found.has(identity) || /\.(@@|_)/.test(name) || !mayMatch(`${name} ${comment}`)) return;
    found.set(identity, { name, description: parseDocComment(comment).description });
  };
  const addMember = (path: string[], record: number): void => {
    const { comment, signatures, isPrivate } = graph.declaration(record) ?? {};
    if (!isPrivate) add(path, record, comment ?? signatures?.find((one) => one.comment)?.comment);
  };
  const addMembers = (path: string[], shape: number): void => {
    const { methods, others } = graph.members(shape);
    for (const [key, record] of Object.entries({ ...methods, ...others })) addMember([...path, key], record);
  };
  const modules = entries.flatMap((entry) => {
    const shape = graph.modules[entry]?.shape;
    return shape === undefined ? [] : { name: packageName ?? (entry === GLOBAL_MODULE ? '' : entry), shape };
  });
  for (const { name, shape } of modules) addMembers([name], shape);
  for (const { name, shape } of modules) {
    for (const [key, inner] of Object.entries(graph.links(shape) ?? {}))
      if (graph.link(inner, 'prototype') !== undefined) addMembers([name, key], inner);
  }
  // A base type has fewer fields than the types that extend it, so it is the one that names them.
  const types = graph
    .namedTypes()
    .map(([path, record]) => ({ path, record, fields: Object.entries(graph.definition(record).fields ?? {}) }));
  const named = new Set([...found.values()].map(({ name }) => name));
  for (const { path, record, fields } of types.sort((a, b) => a.fields.length - b.fields.length)) {
    const owner = [packageName, path].filter(Boolean).join('.');
    if (!named.has(owner)) add([owner], record, graph.definition(record).comment);
    for (const [key, [member]] of fields) addMember([owner, key.replace(/\?$/, '')], member);
  }
  return [...found.values()];
}

/** Searches the names and the docs of a value's members, or of everything declared. A hit in the name ranks first. */
export function lookFor(
  phrases: string[],
  target: Target | undefined,
  reader: SignatureReader,
): { hits: Hit[]; total: number; notes: string[] } {
  const wanted = phrases.map((phrase) => phrase.toLowerCase().trim().split(/\s+/));
  const hasAll = (text: string, joiner: string): boolean =>
    wanted.every((words) => text.toLowerCase().includes(words.join(joiner)));
  const mayMatch = (text: string): boolean => wanted.flat().every((word) => text.toLowerCase().includes(word));
  const entries = target
    ? entriesOfValue(target, reader)
    : reader.declarations.graphs().flatMap((graph) => entriesOfGraph(graph, mayMatch));
  const ranked = entries.flatMap(({ name, description }) => {
    const prose = description.replace(/```.*?```|<\/?[a-z][^>]*>/gs, ' ');
    const sentences = prose
      .split(/\n\s*\n|\n\s*[-*]\s|(?<=\.)\s+(?=[A-Z])/)
      .map((one) => one.replace(/\s+/g, ' ').trim())
      .filter(Boolean);
    const key = name.slice(name.lastIndexOf('.') + 1);
    const at = sentences.findIndex((sentence) => hasAll(`${key} ${sentence}`, ' '));
    const rank = hasAll(key, '') ? 0 : at === 0 ? 1 : at > 0 ? 2 : hasAll(sentences.join(' '), ' ') ? 3 : undefined;
    return rank === undefined ? [] : { rank, name, sentence: sentences[rank === 2 ? at : 0] ?? '' };
  });
  const hits = ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_HITS)
    .map(({ name, sentence }) => ({ name, sentence }));
  return { hits, total: ranked.length, notes: target ? reader.notes : [] };
}
