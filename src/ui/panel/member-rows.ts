import type { Attribute, Member, Method } from '../../protocol/report.js';
import type { Below } from '../../protocol/values.js';
import { WIDEST_ALIGNED_NAME } from '../../text/columns.js';
import { highlightLine } from '../../text/highlight.js';
import { memoize } from '../../text/memo.js';
import { glyphs, type Row, span } from '../../text/row.js';
import { padEnd, padStart, spaces, truncate, widthOf, widthOfText } from '../../text/width.js';
import { signatureRow } from './signature-row.js';

const LEAST_ROOM_FOR_A_DOC = 18;
const GAP = 2;
const QUIET_FLAGS = new Set(['symbol', 'class', 'instance', 'non-enumerable']);
const QUIET_FOR_METHODS = new Set([...QUIET_FLAGS, 'read-only', 'static', 'get', 'set']);

export function previewRow({ preview, state }: Pick<Attribute, 'preview' | 'state'>): Row {
  if (state === 'value') return highlightLine(preview);
  return [span(preview, state === 'threw' ? 'error' : 'dim')];
}

export function belowRow({ lead, text }: Below): Row {
  return [glyphs(lead), ...highlightLine(text)];
}

/** The flags worth a place on the row. The others are plain from the name, the heading or the kind of member. */
function shownFlags({ flags, owner }: Member, isMethod: boolean): string[] {
  const quiet = isMethod ? QUIET_FOR_METHODS : QUIET_FLAGS;
  const shown = flags.filter((flag) => !quiet.has(flag));
  if (isMethod) return shown;
  if (owner === null && flags.includes('non-enumerable') && !flags.includes('static')) shown.push('hidden');
  const isAccessor = flags.includes('get') || flags.includes('set');
  if (owner !== null && !isAccessor && !flags.includes('instance')) shown.push(`from ${owner}`);
  return shown;
}

function joined(flags: string[]): string {
  if (flags.length < 2) return flags[0] ?? '';
  return flags.join(flags.some((flag) => flag.includes(' ')) ? ', ' : ' ');
}

/** Whom a member overrides is the first thing to go when there is no room. */
function tersely(flags: string[], room: number): string[] {
  return joined(flags).length <= room ? flags : flags.map((flag) => flag.replace(/^overrides .*/s, 'overrides'));
}

/** As many whole flags as fit, since half a word says nothing. */
function flagText(flags: string[], room: number): string {
  const whole = joined(flags);
  if (room === Infinity || widthOfText(whole) <= room) return whole;
  const fewer = flags.map((_, dropped) => joined(flags.slice(0, flags.length - dropped)));
  // A bare `+7` stands alone, or it would be read as a count of the flag after it.
  fewer.push(/^\+\d+(?= overload)/.exec(whole)?.[0] ?? '');
  return fewer.find((text) => widthOfText(text) <= room) ?? '';
}

/** The room that flags may take from the content. */
function flagRoomOf(width: number): number {
  return Math.ceil(width / 5);
}

/** Puts flags at the right edge, or on a row with no edge just after its content. They give way to the content. */
function withFlags(content: Row, flags: string[], width: number): Row {
  if (flags.length === 0) return truncate(content, width);
  const text = flagText(
    flags,
    width === Infinity ? width : Math.max(width - widthOf(content) - GAP, flagRoomOf(width)),
  );
  if (!text) return truncate(content, width);
  if (width === Infinity) return [...content, spaces(GAP), span(`(${text})`, 'dim')];
  const room = width - widthOfText(text) - GAP;
  return [...padEnd(truncate(content, room), room + GAP), span(text, 'dim')];
}

/** The width that the names of these attributes are aligned to. A few long names do not push the rest aside. */
export function nameWidthOf(attributes: Member[], width: number): number {
  const widest = Math.min(WIDEST_ALIGNED_NAME, width / 3);
  return Math.max(0, ...attributes.map(({ name }) => widthOfText(name)).filter((length) => length <= widest));
}

/** A long name is cut only to make room for the value and its flags. */
export function attributeContent(attribute: Attribute, nameWidth: number, width: number): Row {
  const behind = widthOfText(`: ${attribute.preview}`) + (attribute.flags.length > 0 ? flagRoomOf(width) + GAP : 0);
  const room = width === Infinity ? width : Math.max(nameWidth, Math.floor(width * 0.6), width - behind);
  const name = truncate([span(attribute.name, 'name')], room);
  return [...padStart(name, nameWidth), span(': ', 'dim'), ...previewRow(attribute)];
}

export function attributeRow(attribute: Attribute, nameWidth: number, width: number): Row {
  const content = attributeContent(attribute, nameWidth, width);
  return withFlags(content, tersely(shownFlags(attribute, false), width - widthOf(content) - GAP), width);
}

/** The width at which an attribute's row has nothing cut. */
export function attributeWidth(attribute: Attribute, nameWidth: number): number {
  return widthOf(attributeRow(attribute, nameWidth, Infinity));
}

const END_OF_PARAGRAPH = /\n\s*\n|\n\s*[-*]\s|```/;

export function firstSentence(doc: string): string {
  const start = doc.slice(0, 600).trim();
  const end = start.search(END_OF_PARAGRAPH);
  return start && sentenceIn(end < 0 ? start : start.slice(0, end));
}

function withoutMarkup(markdown: string): string {
  let text = markdown;
  if (text.includes('](')) text = text.replace(/\[([^\]]+)\]\([^)]*\)/g, '$1');
  // Node's docs often lack the space before a piece of code, which only its marks set off.
  if (text.includes('`'))
    text = text.replace(/(\w?)(`+)([^`]+)\2/g, (_, letter, _marks, code) => (letter ? `${letter} ${code}` : code));
  return text
    .replaceAll('`', '')
    .replaceAll('**', '')
    .replace(/\s{2,}|[^\S ]/g, ' ');
}

const sentenceIn = memoize((paragraph) => {
  const plain = withoutMarkup(paragraph);
  const end = plain.search(/(?<!\be\.g|\bi\.e)\.(?= |$)/);
  const sentence = end < 0 ? plain.trim() : plain.slice(0, end + 1);
  if (!sentence.startsWith('The ')) return sentence;
  // Node's docs open by naming the method, which the row has just done.
  return sentence.replace(
    /^The \S+\(\) (?:method|function|API) (?:of the \S+ interface )?(?:is used to )?(\w)/,
    (_, first) => first.toUpperCase(),
  );
});

function methodFlags(method: Method): string[] {
  const more = method.signatures.length - 1;
  const flags = shownFlags(method, true);
  return more > 0 ? [`+${more} overload${more > 1 ? 's' : ''}`, ...flags] : flags;
}

/** A method's first signature, the start of its doc from `docColumn` where there is room, and its flags. */
export function methodRow(method: Method, width: number, docColumn = 0): Row {
  const first = method.signatures[0]?.plain ?? method.signatures[0];
  const sentence = firstSentence(method.doc ?? '');
  const wanted = (first?.text.length ?? 0) + (sentence ? GAP + sentence.length : 0);
  const flags = tersely(methodFlags(method), width - wanted - GAP);
  const widthWithin = (most: number): number => {
    const text = flagText(flags, most);
    return text ? widthOfText(text) + GAP : 0;
  };
  const room = width === Infinity ? width : width - widthWithin(flagRoomOf(width));
  const signature = first ? signatureRow(first, room) : [span(method.name, 'callable')];
  const start = Math.max(docColumn, widthOf(signature) + GAP);
  const docRoom = width - widthWithin(Infinity) - start;
  // A doc that is both cut and out of line with the others has to be worth it.
  const least = Math.min(sentence.length, LEAST_ROOM_FOR_A_DOC * (start > docColumn ? 2 : 1));
  if (!sentence || docRoom < least) return withFlags(signature, flags, width);
  const doc = truncate([span(sentence, 'dim')], docRoom);
  return withFlags(padEnd(signature, start).concat(doc), flags, width);
}
