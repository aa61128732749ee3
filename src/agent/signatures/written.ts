import { types } from 'node:util';
import type { DeclaredAttribute, Outlined, OutlinedMember } from '../../protocol/declarations.js';
import type { Location } from '../../protocol/report.js';
import { Text } from '../../text/source-text.js';
import {
  type Callable,
  classesOf,
  constructorOf,
  isCallable,
  isClassSyntax,
  isNative,
  ownDescriptor,
  sourceText,
} from '../inspector/reflect.js';
import { typedCode } from '../inspector/typed-scripts.js';
import { isInstalled, isTypeScript } from '../loader/paths.js';
import { graphOf } from './declarations/graph.js';
import { type Definition, definitionOf } from './definition.js';
import { commentsAbove } from './doc-comment.js';
import { overloadsFromJsDoc, typedefOpener, typeInComment } from './from-jsdoc.js';
import { anchorOf, parseFunction } from './from-source.js';
import type { Site } from './info.js';
import type { Outlines } from './outlines.js';
import type { Overload } from './overload.js';

/** What the author wrote in and above a function. */
export interface Written {
  overloads: Overload[];
  isAsync: boolean;
  isGenerator: boolean;
  location?: Location;
  /** A class's own comment, apart from its constructor's. */
  classComment?: string | undefined;
  /** The members that a TypeScript class declares. */
  members?: OutlinedMember[] | undefined;
  /** Why a source map was not followed. */
  problem?: string | undefined;
}

function fromSource(fn: Callable): Written {
  const { overload } = parseFunction(fn);
  return { overloads: [overload], isAsync: types.isAsyncFunction(fn), isGenerator: types.isGeneratorFunction(fn) };
}

const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g;
const OVERLOAD = /^(export )?(async )?function\b.*;$/s;

/** The inputs just before this one that were only a doc comment or an overload, and so belong to its function. */
function preambleOf(name: string): string {
  if (!typedCode.has(name)) return '';
  const earlier = [...typedCode.values()].slice(0, [...typedCode.keys()].lastIndexOf(name));
  const lastWhole = earlier.findLastIndex(({ source, map }) => {
    const code = source.replace(COMMENTS, '').trim();
    return code !== '' && !(map && !/[^;]/.test(map.mappings) && OVERLOAD.test(code));
  });
  return earlier
    .slice(lastWhole + 1)
    .map(({ source }) => `${source}\n`)
    .join('');
}

function fromComments(fn: Callable, { text, start, location }: Definition): Partial<Written> {
  const { overload } = parseFunction(fn);
  if (!text && !overload.isConstructor) return {};
  const preamble = preambleOf(location.file);
  const above = text ? commentsAbove(preamble + text.content, preamble.length + start) : [];
  if (!overload.isConstructor) return { overloads: overloadsFromJsDoc(overload, above) };
  const source = sourceText(fn);
  const anchor = anchorOf(fn);
  const own = anchor > 0 ? commentsAbove(source, source.lastIndexOf('constructor', anchor)) : [];
  return { overloads: overloadsFromJsDoc(overload, own.length > 0 ? own : above), classComment: above.at(-1) };
}

function fromOutline(fn: Callable, { overloads, records, isAsync, isGenerator, members }: Outlined): Partial<Written> {
  const graph = graphOf({ records, shapes: [], modules: {}, types: [] });
  const typed = overloads.flatMap((overload): Overload[] => {
    const { params, returns, comment = members?.comment } = overload;
    if (returns || params.some(({ type }) => type)) return [{ ...overload, graph, from: 'declaration' }];
    const isOpen = parseFunction(fn).overload.isOpen === true && !params.at(-1)?.rest;
    return overloadsFromJsDoc({ ...overload, isOpen, from: 'source' }, comment ? [comment] : []);
  });
  const ofClass = members && { classComment: members.comment, members: members.declared };
  return { ...(typed.length > 0 && { overloads: typed }), isAsync, isGenerator, ...ofClass };
}

/** Undefined while the outline that the answer needs is not there. */
function fromTranslation(fn: Callable, definition: Definition, outlines: Outlines): Partial<Written> | undefined {
  const { text, translation, unit, location } = definition;
  // A package's types come from its declaration files.
  if (!text || !translation || (isInstalled(unit.file) && !isTypeScript(unit.file))) return {};
  const preamble = preambleOf(location.file);
  const whole = preamble ? new Text(preamble + text.content) : text;
  const outline = outlines.of(location.file, whole.content);
  if (!outline) return undefined;
  const entry = matchOutlined(outline, whole, preamble.length + translation.anchor, parseFunction(fn).overload);
  return entry ? fromOutline(fn, entry) : {};
}

const openers = new WeakMap<Text, ReturnType<typeof typedefOpener>>();

/** At the prompt, a `@typedef` may be in any input. */
function withTypedefs(overload: Overload, { text, location }: Definition): Overload {
  if (!text || overload.from !== 'jsdoc') return overload;
  const sources = typedCode.has(location.file) ? [...typedCode.values()].map(({ source }) => source) : [text.content];
  const opener = openers.get(text) ?? typedefOpener(sources.join('\n'));
  openers.set(text, opener);
  return opener(overload);
}

const known = new WeakMap<Callable, Written>();

export function writtenOf(fn: Callable, outlines: Outlines): Written {
  const definition = known.has(fn) ? undefined : definitionOf(fn);
  if (!definition) return known.get(fn) ?? fromSource(fn);
  const translated = fromTranslation(fn, definition, outlines);
  const { location, unit } = definition;
  const found = { ...fromSource(fn), ...fromComments(fn, definition), ...translated };
  const overloads = found.overloads.map((overload) => withTypedefs(overload, definition));
  const written = { ...found, overloads, location, problem: unit.problem };
  // A file that could not be outlined has a note for each look, so its functions are not kept.
  if (translated && outlines.notes.length === 0) known.set(fn, written);
  return written;
}

const LONGEST_SEARCHED = 200_000;

/** A commented field of a class, or an assignment to `this` in its source. */
function commentedField(type: Callable, key: string, isStatic: boolean): DeclaredAttribute | undefined {
  const source = sourceText(type).slice(0, LONGEST_SEARCHED);
  const lead = isStatic ? 'static\\s+' : isClassSyntax(type) ? '(?:this\\.)?' : 'this\\.';
  const name = key.replace(/[^\p{ID_Continue}#]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  const index = source.search(new RegExp(`\\*/\\s*${lead}${name}[ \\t]*(?:=(?![=>])|[;\\r\\n}])`, 'u'));
  const comment = index < 0 ? undefined : commentsAbove(source, index + 2).at(-1);
  return comment === undefined ? undefined : { type: typeInComment(comment), comment };
}

/** An attribute's type and comment, from its accessor or from the classes of the value that has it. */
export function writtenAttribute({ key, holder }: Site, read: Read): DeclaredAttribute | undefined {
  const { get, set } = ownDescriptor(holder, key) ?? {};
  if (get || set) {
    const [getter, setter] = [get, set].map((fn) => fn && read(fn).overloads[0]);
    const comment = getter?.comment ?? setter?.comment;
    const type = getter?.returns ?? setter?.params[0]?.type ?? (comment && typeInComment(comment));
    return type || comment ? { type, comment } : undefined;
  }
  if (typeof key !== 'string') return undefined;
  const isStatic = isCallable(holder);
  for (const type of isStatic ? [holder] : classesOf(holder)) {
    const declared = read(type).members?.find((one) => one.name === key && one.isStatic === isStatic);
    const found = declared?.type ? declared : (commentedField(type, key, isStatic) ?? declared);
    if (found?.type || found?.comment) return found;
  }
  return undefined;
}

const isName = (name: string): boolean => /^[^[{]/.test(name);

/**
 * The entry that a running function was compiled from, given the offset that its position maps to. A map may be
 * coarse or stale, so the parameters must agree too: by name on the same line, or by count when the offset is a hit.
 */
function matchOutlined(outline: Outlined[], text: Text, anchor: number, running: Overload): Outlined | undefined {
  const { line } = text.pointAt(anchor);
  const [lineStart, lineEnd] = [text.offsetAt(line), text.offsetAt(line + 1)];
  const distance = ({ heads }: Outlined): number =>
    Math.min(...heads.map(([start, end]) => Math.max(0, start - anchor, anchor - end)));
  const nearestFirst = outline
    .filter(
      ({ heads, members }) =>
        (members || !running.isConstructor) && heads.some(([start, end]) => start < lineEnd && end >= lineStart),
    )
    .reverse()
    .sort((a, b) => distance(a) - distance(b));
  const names = running.params.map(({ name }) => name);
  const hasSameNames = (entry: Outlined): boolean =>
    entry.names.length === names.length && entry.names.every((name, i) => name === names[i] || !isName(name));
  // Code compiled for old engines gathers a rest parameter from `arguments`.
  const mayBeRenamed = (entry: Outlined): boolean =>
    distance(entry) === 0 && (entry.names.length === names.length || running.isOpen === true);
  const [nearest] = nearestFirst;
  if (nearest && hasSameNames(nearest)) return nearest;
  return (
    nearestFirst.find((entry) => hasSameNames(entry) && !entry.members === !running.isConstructor) ??
    nearestFirst.find(mayBeRenamed)
  );
}

type Read = (fn: Callable) => Written;

/** What the TypeScript classes of a site's holder declare under its key. */
export function declaredMember({ key, holder }: Site, read: Read): OutlinedMember | undefined {
  const isStatic = isCallable(holder);
  const classes = isStatic ? [holder] : [constructorOf(holder) ?? classesOf(holder)].flat();
  const members = classes.filter((type) => !isNative(type)).flatMap((type) => read(type).members ?? []);
  return members.find((member) => member.name === key && member.isStatic === isStatic);
}

/** The method as its class declares it, when a decorator has put `fn` in its place. */
export function decoratedMethod(fn: Callable, site: Site, read: Read): Written | undefined {
  const type = isCallable(site.holder) ? site.holder : constructorOf(site.holder);
  const { decorated } = (type && declaredMember(site, read)) ?? {};
  // A decorator that only takes note of the method leaves it where the class's own text has it.
  if (!type || !decorated || sourceText(type).includes(sourceText(fn))) return undefined;
  return { ...fromSource(fn), ...fromOutline(fn, decorated), location: read(type).location };
}
