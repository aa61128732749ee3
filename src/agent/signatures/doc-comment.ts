import type { Doc } from '../../protocol/declarations.js';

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
const NAMING = new Set(['param', 'property', 'template', 'typedef']);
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
  // In a comment with no stars down its side, the indent would read as Markdown's code.
  const indent = /^\r?\n([ \t]+)[^\s*]/.exec(inner)?.[1];
  const margin = indent ? new RegExp(`^${indent}`) : /^\s*\*( |$|(?=@))/;
  const lines = inner.includes('\n')
    ? inner.split(/\r?\n/).map((line) => line.replace(margin, ''))
    : inner.split(
        / (?=@(?:param|returns?|throws|template|type|typedef|property|default|defaultValue|deprecated|example|since|see)\b)/,
      );
  const blocks = [''];
  let isFenced = false;
  for (const line of lines) {
    if (!isFenced && /^\s*@[a-z][\w-]*(\s|\{|$)/i.test(line)) blocks.push('');
    if (/^\s*(@example\s+)?```[^`]*$/.test(line)) isFenced = !isFenced;
    blocks[blocks.length - 1] += `${line}\n`;
  }
  return blocks;
}

const PROSE_TAG = /^\s*@(desc|description|summary|classdesc|remarks)(?![\w-])/;

function tagsIn(blocks: string[]): Tag[] {
  return blocks.filter((block) => !PROSE_TAG.test(block)).map(parseTag);
}

/** The tags that are not part of the description. */
export function tagsOf(raw: string): Tag[] {
  return tagsIn(blocksOf(raw).slice(1));
}

/** Takes a comment apart. `{@link x}` becomes Markdown. */
export function parseDocComment(raw: string): Doc {
  const [lead = '', ...blocks] = blocksOf(raw);
  const parts = [lead.trim(), ...blocks.filter((block) => PROSE_TAG.test(block)).map((block) => parseTag(block).text)];
  // A summary is often said again as the start of the description.
  const isNew = (part: string, index: number): boolean => part !== '' && !parts[index + 1]?.startsWith(part);
  const tags = tagsIn(blocks).map(({ name, subject, text }) => ({
    name,
    ...(subject && { subject }),
    text: withoutLinks(text),
  }));
  return {
    description: withoutLinks(parts.filter(isNew).join('\n\n')),
    isDeprecated: tags.some(({ name }) => name === 'deprecated'),
    tags,
  };
}

function withoutLinks(text: string): string {
  return text.replace(/\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g, (_, target: string, label: string) => {
    if (/^https?:/.test(target)) return label ? `[${label}](${target})` : target;
    return label || `\`${target}\``;
  });
}

const LONGEST_LEAD = 400;

const MODIFIERS = '(?:(?:export|default|static|const|let|var|return)\\s+)*';
const KEY = `(?:[\\p{ID_Continue}$#.]|\\[[^\\]\\n]*\\]|'[^'\\n]*'|"[^"\\n]*")+`;
/** What may stand between a comment and its function: `export const name =`, `a.b = c.d =`, `key:` and the like. */
const LEAD = new RegExp(`^\\s*${MODIFIERS}(?:${KEY}\\s*[=:]\\s*)*(?:\\(\\s*)?$`, 'u');
/** Comments that describe a file or a type, and only happen to stand above a function. */
const ABOUT_SOMETHING_ELSE = /^\/\*\*[!*]|@(license|copyright|file|fileoverview|module|typedef|callback|import)\b/;

/** The doc comment that ends at `end`. A `/**` that opens its line wins over one inside the comment. */
function commentEndingAt(text: string, end: number): string | undefined {
  const window = text.slice(Math.max(0, end - LONGEST_COMMENT), end);
  const candidates = window.slice(window.lastIndexOf('*/', window.length - 3) + 1);
  const start = /^[ \t/]*?(?=\/\*)/m.exec(candidates);
  const comment = candidates.slice(start ? start.index + start[0].length : candidates.lastIndexOf('/*'));
  return comment.startsWith('/**') && !ABOUT_SOMETHING_ELSE.test(comment) ? comment : undefined;
}

/** The doc comments above the function that starts at `start`, top first. There are several only with `@overload`. */
export function commentsAbove(text: string, start: number): string[] {
  const from = Math.max(0, start - LONGEST_LEAD);
  const before = text.slice(from, start);
  const close = before.lastIndexOf('*/');
  const lead = before.slice(close + 2).replace(/^\s*\/\/.*$/gm, '');
  const end = from + close + 2;
  const comment = close >= 0 && LEAD.test(lead) ? commentEndingAt(text, end) : undefined;
  if (!comment) return [];
  const earlier = commentsAbove(text, end - comment.length);
  return earlier.at(-1)?.includes('@overload') ? [...earlier, comment] : [comment];
}
