import type { GraphRecord, TypeDefinition } from '../../protocol/declarations.js';
import type { Parameter } from '../../protocol/report.js';
import { isIdentifierName } from '../../text/escape.js';
import { withoutImports } from '../../text/signature.js';
import { graphOf } from './declarations/graph.js';
import { parseDocComment, type Tag, tagsOf } from './doc-comment.js';
import type { Overload } from './overload.js';

/** JSDoc's own spellings, as TypeScript writes them. */
function typeText(type: string): string {
  return withoutImports(type)
    .replace(/^\((.*\|[^()]*)\)$/, (whole, union: string) => (union.includes('(') ? whole : union))
    .replace(/^\*$|^\?$/, 'any')
    .replace(/^!/, '')
    .replace(/^\?(.+)/, '$1 | null')
    .replaceAll('.<', '<')
    .replace(/ ?\| ?/g, ' | ');
}

function toParameter({ subject = '', type: written, optional = false, default: initial }: Tag): Parameter {
  const isSpread = written?.startsWith('...') === true;
  const rest = isSpread || subject.startsWith('...');
  const single = written && typeText(written.replace(/^\.\.\.|=$/g, ''));
  const type = isSpread ? `${/[|&]|=>/.test(single ?? '') ? `(${single})` : single}[]` : single;
  return {
    name: subject.replace(/^\.\.\./, ''),
    ...(type && { type }),
    ...(initial && { default: initial }),
    optional: !rest && (optional || written?.endsWith('=') === true),
    rest,
  };
}

/** Pairs by name, so that a stale comment lends no type to another parameter. A pattern has only its place. */
function typed(written: Parameter[], documented: Parameter[]): Parameter[] {
  return written.map((param, index) => {
    const atPlace = written.some(({ name }) => name === documented[index]?.name) ? undefined : documented[index];
    const twin = isIdentifierName(param.name) ? documented.find(({ name }) => name === param.name) : atPlace;
    if (!twin || (twin.rest && !param.rest)) return param;
    return { ...twin, ...param, optional: !param.rest && (param.optional || twin.optional) };
  });
}

function typeParametersOf(tags: Tag[]): string | undefined {
  const names = tags
    .filter(({ name, subject }) => name === 'template' && subject)
    .map(
      ({ subject, type, default: initial }) =>
        `${subject}${type ? ` extends ${type}` : ''}${initial ? ` = ${initial}` : ''}`,
    );
  return names.length > 0 ? `<${names.join(', ')}>` : undefined;
}

function overloadFrom(source: Overload, comment: string, tags: Tag[], isOverload: boolean): Overload {
  const documented = tags
    .filter(({ name, subject = '' }) => name === 'param' && isIdentifierName(subject.replace(/^\.\.\./, '')))
    .map(toParameter);
  // A function that gathers its arguments says what they are only in its comment.
  const gathers =
    source.isOpen || (source.params[0]?.rest && !documented.some(({ name }) => name === source.params[0]?.name));
  const replaces = isOverload || (gathers && documented.length > 0 && documented.length >= source.params.length);
  const params = replaces ? documented : typed(source.params, documented);
  const returnType = source.isConstructor ? undefined : tags.find(({ name }) => name === 'returns')?.type;
  const typeParameters = typeParametersOf(tags);
  if (!replaces && !returnType && !params.some(({ type }) => type)) return { ...source, params, comment };
  return {
    ...source,
    ...(typeParameters && { typeParameters }),
    params,
    ...(returnType && { returns: typeText(returnType) }),
    isOpen: !replaces && source.isOpen === true,
    comment,
    from: 'jsdoc',
  };
}

/** The source's signature with the types that its comments give, or the overloads that they declare. */
export function overloadsFromJsDoc(source: Overload, comments: string[]): Overload[] {
  const parsed = comments.map((comment) => ({ comment, tags: tagsOf(comment) }));
  const overloads = parsed.filter(({ tags }) => tags.some(({ name }) => name === 'overload'));
  const chosen = overloads.length > 0 ? overloads : parsed.slice(-1);
  if (chosen.length === 0) return [source];
  return chosen.map(({ comment, tags }) => overloadFrom(source, comment, tags, overloads.length > 0));
}

/** What a comment's `@type` says. */
export function typeInComment(comment: string): string | undefined {
  const type = tagsOf(comment).find(({ name }) => name === 'type')?.type;
  return type && typeText(type);
}

const DOC_COMMENTS = /^[ \t]*\/\*\*.*?\*\//gms;
/** A union's or an intersection's member that is one name, or a list of it. */
const PART = /^(?:(?:Array|Readonly|ReadonlyArray)<)?([\w$]+)>?(?:\[\])?$/;

/** Each `@typedef` of a text, with the `@property` tags that follow it. */
function typedefsIn(text: string): (Tag & { properties: Tag[] })[] {
  const comments = text.includes('@typedef') ? (text.match(DOC_COMMENTS) ?? []) : [];
  return comments
    .filter((comment) => comment.includes('@typedef'))
    .flatMap((comment) => {
      const found: ReturnType<typeof typedefsIn> = [];
      for (const tag of tagsOf(comment)) {
        if (tag.name === 'property') found.at(-1)?.properties.push(tag);
        // The file that an import names is not read.
        if (tag.name !== 'typedef' || tag.type?.startsWith('import(')) continue;
        found.push({ ...tag, text: tag.text || parseDocComment(comment).description, properties: [] });
      }
      return found;
    });
}

/** Returns the function that lets an overload's parameters be opened, as far as this text's `@typedef`s name their types. */
export function typedefOpener(text: string): (overload: Overload) => Overload {
  const typedefs = typedefsIn(text);
  const records: GraphRecord[] = typedefs.map(({ subject, text }) => ({ name: subject, comment: text }));
  const behind = (type = ''): number[] =>
    type
      .split(/ [|&] /)
      .map((part) => typedefs.findLastIndex(({ subject }) => subject === PART.exec(part)?.[1]))
      .filter((record) => record >= 0);
  // `retry.delay` and `hosts[].port` are fields of a field.
  const withFields = (properties: Tag[], prefix = ''): TypeDefinition | undefined => {
    const fields = properties.flatMap((tag) => {
      const { name, type, optional, default: initial } = toParameter(tag);
      const path = name.replaceAll('[]', '');
      const key = path.slice(prefix.length);
      if (!path.startsWith(prefix) || key.includes('.')) return [];
      const inner = withFields(properties, `${path}.`);
      const record = records.push({ type, comment: `${tag.text}\n${initial ? `@default ${initial}` : ''}` }) - 1;
      return [[optional ? `${key}?` : key, [record, ...(inner ? [records.push(inner) - 1] : behind(type))]]];
    });
    return fields.length > 0 ? { fields: Object.fromEntries(fields), isData: true } : undefined;
  };
  for (const [record, { type = 'Object', properties }] of typedefs.entries()) {
    const text = typeText(type);
    records[record] = { ...records[record], ...(withFields(properties) ?? { text, opens: behind(text) }) };
  }
  const graph = graphOf({ records, shapes: [], modules: {}, types: [] });
  return (overload) => ({ ...overload, graph, opens: overload.params.map(({ type }) => behind(type)) });
}
