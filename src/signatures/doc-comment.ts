import type { Comment, Doc, SplitComment } from './info.js';

/** A tag with the parts that JSDoc adds to it. */
export interface Tag {
  name: string;
  subject?: string;
  text: string;
  type?: string;
  /** From `[name]` and `[name=default]`. */
  optional?: boolean;
  default?: string;
}

const SYNONYMS = new Map(
  Object.entries({
    arg: 'param',
    argument: 'param',
    return: 'returns',
    exception: 'throws',
    prop: 'property',
    typeParam: 'template',
    constructor: 'class',
  }),
);
const NAMING = new Set(['param', 'property', 'template']);
const TYPED = new Set([...NAMING, 'returns', 'throws', 'type', 'yields']);
const LONGEST_COMMENT = 50_000;

/** The length of the bracketed group that the text starts with, or 0. */
function groupLength(text: string, open: string, close: string): number {
  let depth = 0;
  for (let index = 0; text.startsWith(open) && index < text.length; index++) {
    depth += Number(text[index] === open) - Number(text[index] === close);
    if (depth === 0) return index + 1;
  }
  return 0;
}

function parseSubject(text: string): Omit<Tag, 'name'> {
  const bracketed = groupLength(text, '[', ']');
  const length = bracketed || (/^[^\s,]*(, *[^\s,]+)*/.exec(text)?.[0].length ?? 0);
  const rest = text.slice(length).replace(/^\s*([-–:]\s)?\s*/, '');
  if (!bracketed) return { subject: text.slice(0, length).replace(/:$/, ''), text: rest };
  const [, subject = '', initial] = /^([^=]*)(?:=(.*))?$/s.exec(text.slice(1, length - 1)) ?? [];
  return { subject: subject.trim(), text: rest, optional: true, ...(initial && { default: initial.trim() }) };
}

function parseTag(block: string): Tag {
  const [, written = '', body = ''] = /^\s*@([\w-]+)[ \t]?(.*)$/s.exec(block) ?? [];
  const name = SYNONYMS.get(written) ?? written;
  if (name === 'example') return { name, text: body.replace(/^\s*\n/, '').trimEnd() };
  const whole = body.trim();
  const typeLength = TYPED.has(name) && !whole.startsWith('{@') ? groupLength(whole, '{', '}') : 0;
  const type = typeLength > 0 && {
    type: whole
      .slice(1, typeLength - 1)
      .replace(/\s+/g, ' ')
      .trim(),
  };
  const rest = whole.slice(typeLength).trim();
  return { name, ...type, ...(NAMING.has(name) ? parseSubject(rest) : { text: rest.replace(/^-\s+/, '') }) };
}

/** A line that opens a tag, or that opens or closes fenced code. */
const MARKED_LINE = /^[^\S\n]*(?:@[a-z][\w-]*(?=[\s{]|$)|```).*/gim;

/** The text without its delimiters and the stars that start its lines. On one line, each known tag starts another. */
function innerTextOf(raw: string): string {
  const whole = raw.slice(0, LONGEST_COMMENT).trimEnd();
  let end = whole.endsWith('*/') ? whole.length - 1 : whole.length;
  while (end < whole.length && whole[end - 1] === '*') end--;
  const inner = whole
    .slice(0, end)
    .trimEnd()
    .replace(/^\s*\/\*\*+[ \t]*/, '');
  return inner.includes('\n')
    ? inner.replace(/\r?(\n|^)[^\S\n]*\*(?: |(?=@|\r?\n|$))|\r(\n)/g, '$1$2')
    : inner.replace(/ (?=@(?:param|returns?|throws|template|type|deprecated|example|since|see)\b)/g, '\n');
}

/** The description, and then a block for each tag. An `@` in fenced code starts no tag. */
function blocksOf(raw: string): string[] {
  const text = `${innerTextOf(raw)}\n`;
  const starts = [0];
  let isFenced = false;
  for (const { 0: line, index } of text.matchAll(MARKED_LINE)) {
    if (!isFenced && line.trimStart().startsWith('@')) starts.push(index);
    if (/^\s*(@example\s+)?```[^`]*$/.test(line)) isFenced = !isFenced;
  }
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

const PROSE_TAG = /^\s*@(desc|description|summary|classdesc|remarks)(?![\w-])/;
const DEPRECATED_TAG = /^\s*@deprecated(?![\w-])/;

function tagsIn(blocks: string[]): Tag[] {
  return blocks.filter((block) => !PROSE_TAG.test(block)).map(parseTag);
}

/** The tags that are not part of the description. */
export function tagsOf(raw: string): Tag[] {
  return tagsIn(blocksOf(raw).slice(1));
}

/** Parts the description from the tags. `{@link x}` becomes Markdown. */
export function splitComment(raw: string): SplitComment {
  const [lead = '', ...blocks] = blocksOf(raw);
  const parts = [lead.trim(), ...blocks.filter((block) => PROSE_TAG.test(block)).map((block) => parseTag(block).text)];
  // A summary is often said again as the start of the description.
  const isNew = (part: string, index: number): boolean => part !== '' && !parts[index + 1]?.startsWith(part);
  return {
    description: withoutLinks(parts.filter(isNew).join('\n\n')),
    ...(blocks.some((block) => DEPRECATED_TAG.test(block)) && { isDeprecated: true }),
    ...(blocks.length > 0 && { blocks }),
  };
}

/** Takes a comment apart. The tags are parsed when read, since a panel shows none. */
export function parseDocComment(comment: Comment): Doc {
  const {
    description,
    isDeprecated = false,
    blocks = [],
  } = typeof comment === 'string' ? splitComment(comment) : comment;
  return {
    description,
    isDeprecated,
    get tags() {
      return tagsIn(blocks).map(({ name, subject, text }) => ({
        name,
        ...(subject && { subject }),
        text: withoutLinks(text),
      }));
    },
  };
}

function withoutLinks(text: string): string {
  if (!text.includes('{@link')) return text;
  return text.replace(/\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g, (_, target: string, label: string) => {
    if (/^https?:/.test(target)) return label ? `[${label}](${target})` : target;
    return label || `\`${target}\``;
  });
}
