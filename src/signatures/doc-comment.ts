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

/** The description, and then a block for each tag. An `@` in fenced code starts no tag. */
function blocksOf(raw: string): string[] {
  const inner = raw.slice(0, LONGEST_COMMENT).replace(/^\s*\/\*\*+[ \t]*|\s*\*+\/\s*$/g, '');
  const lines = inner.includes('\n')
    ? inner.split(/\r?\n/).map((line) => line.replace(/^\s*\*( |$|(?=@))/, ''))
    : inner.split(/ (?=@(?:param|returns?|throws|template|type|deprecated|example|since|see)\b)/);
  const blocks = [''];
  let isFenced = false;
  for (const line of lines) {
    if (!isFenced && line.includes('@') && /^\s*@[a-z][\w-]*(\s|\{|$)/i.test(line)) blocks.push('');
    if (line.includes('```') && /^\s*(@example\s+)?```[^`]*$/.test(line)) isFenced = !isFenced;
    blocks[blocks.length - 1] += `${line}\n`;
  }
  return blocks;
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
