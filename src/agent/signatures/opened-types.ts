import type { Field, OpenedType } from '../../protocol/code.js';
import type { Declaration, Doc, TypeDefinition } from '../../protocol/declarations.js';
import type { Parameter } from '../../protocol/report.js';
import type { Graph, MatchedSignature } from './declarations/graph.js';
import type { NamedGraph } from './declarations/index.js';
import { parseDocComment } from './doc-comment.js';
import { nameOfKey, plainestFirst, toSignature } from './overload.js';

// What the types in a signature hold, for a reader who has to write a value of one.

const MOST_FIELDS = { ofParameter: 100, ofNamedType: 1000 };
const MOST_TYPES = 12;
const MOST_ALIASES = 3;
const DEEPEST_IN_PLACE = 2;

type FieldEntry = [key: string, records: NonNullable<TypeDefinition['fields']>[string]];

/** The types that were shown last, by name. Many types share a name such as `Options`, and these are the ones meant. */
const shown = new Map<string, { graph: Graph; definition: TypeDefinition }>();

/** The signature that has named a type since it was last opened, as a row of a panel does. */
const namedIn = new Map<string, MatchedSignature>();

export function noteTypeNames(signature: MatchedSignature | undefined): void {
  if (!signature?.graph) return;
  const text = [signature.returns, ...signature.params.map(({ type }) => type)].join();
  for (const name of text.match(/\b[A-Z][\w$]*/g) ?? []) namedIn.set(name, signature);
}

/** The definitions, and behind each alias those that it is made of. */
function definitionsOf(graph: Graph, records: number[]): TypeDefinition[] {
  const all = new Set(records);
  for (const record of all) for (const inner of graph.definition(record).opens ?? []) all.add(inner);
  return [...all].map((record) => graph.definition(record));
}

/** The same, for types that are about to be shown. */
function unfold(graph: Graph, records: number[]): TypeDefinition[] {
  const definitions = definitionsOf(graph, records);
  for (const definition of definitions) {
    if (!definition.name) continue;
    shown.set(definition.name, { graph, definition });
    namedIn.delete(definition.name);
  }
  return definitions;
}

/** `new (a: A): B` as a type is `new (a: A) => B`. */
function asConstructorType(signature: string): string {
  let depth = 0;
  for (const { 0: mark, index } of signature.matchAll(/=>|[()<>]/g)) {
    if (mark !== '=>') depth += '(<'.includes(mark) ? 1 : -1;
    if (mark === ')' && depth === 0)
      return signature.slice(0, index + 1) + signature.slice(index + 1).replace(/^:/, ' =>');
  }
  return signature;
}

function declarationText(key: string, { type, signatures = [] }: Declaration, hasFields: boolean): string {
  const name = `${nameOfKey(key.replace(/\?$/, ''))}${key.endsWith('?') ? '?' : ''}`;
  const [overload] = plainestFirst(signatures.map((one) => ({ ...one, from: 'declaration' })));
  if (overload && !type) {
    const naming = { name: overload.isConstructor ? '' : name, isAsync: false, isGenerator: false };
    const signature = toSignature(overload, naming);
    const { text } = signature.plain ?? signature;
    return overload.isConstructor ? `${name}: ${asConstructorType(text)}` : text;
  }
  const written = (type ?? 'any').replace(/^\| /, '');
  const text = hasFields ? written.replace(/\{.*(\}|…$)/s, '{…}') : written;
  // `undefined` goes without saying in an optional field, and generated types add it to required ones too.
  return `${name}: ${text.replace(/ \| undefined$|^undefined \| /, '')}`;
}

/** The tag's text runs on to the next tag, and the value is its first paragraph. */
function defaultIn(tags: Doc['tags']): string | undefined {
  const { text = '' } = tags.find(({ name }) => name === 'default' || name === 'defaultValue') ?? {};
  const value = text.replace(/\n\s*\n.*/s, '').replace(/\[([^\]]+)\]\(https?:[^)]*\)/g, '$1');
  return value.replace(/^`([^`]*)`$/, '$1') || undefined;
}

function fieldOf(graph: Graph, [key, [record, ...opens]]: FieldEntry, depth: number): Field {
  const declaration = graph.declaration(record) ?? {};
  const {
    description,
    isDeprecated = false,
    tags,
  } = parseDocComment(declaration.comment ?? declaration.signatures?.[0]?.comment ?? '');
  const behind = unfold(graph, opens);
  const inPlace = depth < DEEPEST_IN_PLACE ? opens.map((one) => graph.definition(one)).filter(({ name }) => !name) : [];
  const fields =
    inPlace.length === 1
      ? entriesOf(inPlace[0])
          .slice(0, MOST_FIELDS.ofParameter)
          .map((entry) => fieldOf(graph, entry, depth + 1))
      : [];
  return {
    declaration: declarationText(key, declaration, fields.length > 0),
    default: defaultIn(tags),
    description,
    isDeprecated,
    aliases: (declaration.type ? behind : [])
      .flatMap(({ name, typeParameters = '', text }) => (text ? `${name}${typeParameters} = ${text}` : []))
      .slice(0, MOST_ALIASES),
    fields,
  };
}

function entriesOf(definition: TypeDefinition | undefined): FieldEntry[] {
  const isOptional = ([key]: FieldEntry): number => Number(key.endsWith('?'));
  return Object.entries(definition?.fields ?? {}).sort((a, b) => isOptional(a) - isOptional(b));
}

/** Opens each type once, and each field once however many of the types have it. */
class Opener {
  readonly opened: OpenedType[] = [];
  readonly #seen = new Set<TypeDefinition | string>();

  open(graph: Graph, definition: TypeDefinition, mostFields: number, parameter?: string): void {
    if (this.#seen.has(definition) || this.opened.length >= MOST_TYPES) return;
    this.#seen.add(definition);
    const identityOf = ([key, [record]]: FieldEntry): string => `${key.replace(/\?$/, '')} ${record}`;
    const all = entriesOf(definition);
    const entries = all.filter((entry) => !this.#seen.has(identityOf(entry)));
    for (const entry of entries) this.#seen.add(identityOf(entry));
    const { name, typeParameters = '', text } = definition;
    if (entries.length === 0 && !text) return;
    const fields = entries.slice(0, mostFields).map((entry) => fieldOf(graph, entry, 0));
    this.opened.push({
      parameter,
      name: name && name + typeParameters,
      text,
      fields,
      unlisted: entries.length - fields.length,
      continues: entries.length < all.length,
    });
  }
}

/** A path or a key may be an object too, but is seldom written as one. */
function isMostlyText({ type, optional }: Parameter, behind: TypeDefinition[]): boolean {
  return !optional && [type, ...behind.map(({ text }) => text)].some((text = '') => /(^|\| )string( \||$)/.test(text));
}

/** The options objects and the aliases among the parameters. Classes are left closed, since nobody writes one out. */
export function openParameters(overloads: MatchedSignature[]): OpenedType[] {
  const found = overloads.flatMap(({ graph, params, opens }, overload) =>
    params.flatMap((param, index) => {
      if (!graph) return [];
      const definitions = unfold(graph, opens?.[index] ?? []);
      // A later overload's `Options & { recursive: true }` adds little to `Options`, so types with a name go before it.
      const rankOf = ({ name }: TypeDefinition): number =>
        2 * Number(isMostlyText(param, definitions)) + Number(!name && overload > 0);
      return definitions.map((definition) => ({ graph, definition, name: param.name, rank: rankOf(definition) }));
    }),
  );
  const opener = new Opener();
  found.sort((a, b) => a.rank - b.rank);
  for (const { graph, definition, name } of found) {
    if (definition.isData || definition.text) opener.open(graph, definition, MOST_FIELDS.ofParameter, name);
  }
  return opener.opened;
}

export interface FoundType {
  /** With its package and its namespaces, and the fields that lead on from it. */
  path: string;
  from: string;
  /** Present when the path ends at a field. */
  field?: { declaration: string; signatures?: MatchedSignature[] };
  comment: string | undefined;
  opened: OpenedType[];
  namesakes: string[];
}

/** The types that a name with its qualifiers may mean, the likeliest first. */
function typesNamed(segments: string[], graphs: NamedGraph[], startsAtVariable: boolean) {
  const [name = '', qualifiers] = [segments.at(-1), segments.slice(0, -1)];
  const { graph: nearest, opens = [] } = namedIn.get(name) ?? {};
  const meant = nearest && definitionsOf(nearest, opens.flat()).find((definition) => definition.name === name);
  const last = meant ? { graph: nearest, definition: meant } : shown.get(name);
  const rankOf = (graph: Graph, definition: TypeDefinition): number =>
    2 * Number(graph !== nearest) + Number(definition !== last?.definition);
  const candidates = graphs.flatMap(({ graph, packageName }) =>
    graph
      .namedTypes()
      .filter(([path]) => path === name || path.endsWith(`.${name}`))
      .flatMap(([path, record]) => {
        const whole = packageName ? `${packageName}.${path}` : path;
        const strays = qualifiers.filter(
          (qualifier) => !`.${whole}`.includes(`.${qualifier}.`) && !whole.split(/[./]/).includes(qualifier),
        );
        // A module may be in a variable of any name.
        if (strays.some((stray) => !startsAtVariable || stray !== qualifiers[0])) return [];
        const definition = graph.definition(record);
        const rank = 4 * strays.length + rankOf(graph, definition);
        return { graph, definition, path: whole, from: packageName ?? 'the built-in declarations', rank };
      }),
  );
  // A type of the user's own is in no list of names.
  if (last && qualifiers.length === 0 && !graphs.some(({ graph }) => graph === last.graph)) {
    const rank = rankOf(last.graph, last.definition);
    candidates.push({ ...last, path: name, from: 'the signature that was last shown with it', rank });
  }
  return candidates.sort((a, b) => a.rank - b.rank || a.path.split('.').length - b.path.split('.').length);
}

/** Opens `PoolConfig`, `pg.PoolConfig` or `PoolConfig.ssl`. */
export function findType(text: string, graphs: NamedGraph[], startsAtVariable: boolean): FoundType | undefined {
  const segments = text.split('.');
  for (let length = segments.length; length > 0; length--) {
    const candidates = typesNamed(segments.slice(0, length), graphs, startsAtVariable);
    for (const { graph, definition, path, from } of candidates) {
      const keys = segments.slice(length);
      const reached = follow(
        graph,
        { comment: definition.comment, definitions: [definition, ...unfold(graph, definition.opens ?? [])] },
        keys,
      );
      if (!reached) continue;
      const opener = new Opener();
      for (const one of reached.definitions) opener.open(graph, one, MOST_FIELDS.ofNamedType);
      const namesakes =
        keys.length > 0 ? [] : [...new Set(candidates.map((other) => other.path))].filter((other) => other !== path);
      return {
        path: [path, ...keys].join('.'),
        from,
        field: reached.field,
        comment: reached.comment,
        opened: opener.opened,
        namesakes,
      };
    }
  }
  return undefined;
}

type Reached = Pick<FoundType, 'field' | 'comment'> & { definitions: TypeDefinition[] };

function follow(graph: Graph, from: Reached, [name, ...rest]: string[]): Reached | undefined {
  if (name === undefined) return from;
  const entry = from.definitions.flatMap(entriesOf).find(([key]) => key === name || key === `${name}?`);
  if (!entry) return undefined;
  const [key, [record, ...opens]] = entry;
  const declaration = graph.declaration(record) ?? {};
  const field = {
    declaration: declarationText(key, declaration, false),
    signatures: declaration.signatures?.map((one) => ({ ...one, graph })),
  };
  return follow(graph, { field, comment: declaration.comment, definitions: unfold(graph, opens) }, rest);
}
