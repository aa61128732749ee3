import type { Parameter } from '../../protocol/report.js';
import { isIdentifierName } from '../../text/escape.js';
import { withoutImports } from '../../text/signature.js';
import { type Tag, tagsOf } from './doc-comment.js';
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
