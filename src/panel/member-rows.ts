import type { Attribute, Member, Method } from '../report.js';
import { highlightLine } from '../text/highlight.js';
import { memoize } from '../text/memo.js';
import { type Row, span } from '../text/row.js';
import { padEnd, padStart, spaces, truncate, widthOf, widthOfText } from '../text/width.js';
import { signatureRow } from './signature-row.js';

const WIDEST_ALIGNED_NAME = 28;
const LEAST_ROOM_FOR_A_DOC = 18;
const GAP = 2;

export function previewRow({ preview, state }: Pick<Attribute, 'preview' | 'state'>): Row {
  if (state === 'value') return highlightLine(preview);
  return [span(preview, state === 'threw' ? 'error' : 'dim')];
}

/** The flags worth a place on the row. The others are plain from the name, the heading or the kind of member. */
function shownFlags({ flags, owner }: Member, isMethod: boolean): string[] {
  const isAccessor = flags.includes('get') || flags.includes('set');
  const quiet = new Set([
    'symbol',
    'class',
    'instance',
    'non-enumerable',
    ...(isMethod ? ['read-only', 'static', 'get', 'set'] : []),
  ]);
  return [
    ...flags.filter((flag) => !quiet.has(flag)),
    ...(!isMethod && owner === null && flags.includes('non-enumerable') && !flags.includes('static') ? ['hidden'] : []),
    ...(!isMethod && owner !== null && !isAccessor && !flags.includes('instance') ? [`from ${owner}`] : []),
  ];
}

/** The flags as one text. Whom a member overrides is the first thing to go when there is no room. */
function flagText(flags: string[], room: number): string {
  const join = (parts: string[]): string => parts.join(parts.some((flag) => flag.includes(' ')) ? ', ' : ' ');
  return join(flags).length <= room
    ? join(flags)
    : join(flags.map((flag) => flag.replace(/^overrides .*/s, 'overrides')));
}

/** Puts flags at the right edge, or on a row with no edge just after its content. They give way to the content. */
function withFlags(content: Row, text: string, width: number): Row {
  if (!text) return truncate(content, width);
  if (width === Infinity) return [...content, spaces(GAP), span(`(${text})`, 'dim')];
  const spare = Math.max(width - widthOf(content) - GAP, Math.floor(width / 5));
  const label = truncate([span(text, 'dim')], spare);
  const room = width - widthOf(label) - GAP;
  return spare < 3 ? truncate(content, width) : [...padEnd(truncate(content, room), room + GAP), ...label];
}

/** The width that the names of these attributes are aligned to. A few long names do not push the rest aside. */
export function nameWidthOf(attributes: Member[], width: number): number {
  const widest = Math.min(WIDEST_ALIGNED_NAME, width / 3);
  return Math.max(0, ...attributes.map(({ name }) => widthOfText(name)).filter((length) => length <= widest));
}

export function attributeContent(attribute: Attribute, nameWidth: number, width: number): Row {
  const name = truncate([span(attribute.name, 'name')], Math.max(nameWidth, Math.floor(width * 0.6)));
  return [...padStart(name, nameWidth), span(': ', 'dim'), ...previewRow(attribute)];
}

export function attributeRow(attribute: Attribute, nameWidth: number, width: number): Row {
  const content = attributeContent(attribute, nameWidth, width);
  return withFlags(content, flagText(shownFlags(attribute, false), width - widthOf(content) - GAP), width);
}

/** The width at which an attribute's row has nothing cut. */
export function attributeWidth(attribute: Attribute, nameWidth: number): number {
  return widthOf(attributeRow(attribute, nameWidth, Infinity));
}

export function firstSentence(doc: string): string {
  return sentenceIn(doc.slice(0, 600));
}

const sentenceIn = memoize((start) => {
  const paragraph = start.trim().split(/\n\s*\n|\n\s*[-*]\s|```/)[0] ?? '';
  const plain = paragraph
    .replace(/\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g, (_, target, label) => label || target)
    .replace(/\[([^\]]+)\]\([^)]*\)/g, '$1')
    .replace(/`|\*\*/g, '')
    .replace(/\s+/g, ' ');
  const sentence = /^.*?(?<!\be\.g|\bi\.e)\.(?=\s|$)/.exec(plain)?.[0] ?? plain.trim();
  // Node's docs open by naming the method, which the row has just done.
  return sentence.replace(/^The \S+\(\) (?:method|function|API) (?:is used to )?(\w)/, (_, first) =>
    first.toUpperCase(),
  );
});

export function methodFlags(method: Method): string[] {
  const more = method.signatures.length - 1;
  return [...(more > 0 ? [`+${more} overload${more > 1 ? 's' : ''}`] : []), ...shownFlags(method, true)];
}

/** A method's first signature, the start of its doc from `docColumn` where there is room, and its flags. */
export function methodRow(method: Method, width: number, docColumn = 0): Row {
  const [first] = method.signatures;
  const wanted = (first?.text.length ?? 0) + (method.doc ? GAP + firstSentence(method.doc).length : 0);
  const flags = flagText(methodFlags(method), width - wanted - GAP);
  const flagsWidth = flags ? flags.length + GAP : 0;
  const room = width === Infinity ? width : width - Math.min(flagsWidth, Math.floor(width / 5) + GAP);
  const signature = first ? signatureRow(first, room) : [span(method.name, 'callable')];
  const start = Math.max(docColumn, widthOf(signature) + GAP);
  const docRoom = width - flagsWidth - start;
  // A doc out of line with the others has to be worth it.
  if (!method.doc || docRoom < LEAST_ROOM_FOR_A_DOC * (start > docColumn ? 2 : 1))
    return withFlags(signature, flags, width);
  const doc = truncate([span(firstSentence(method.doc), 'dim')], docRoom);
  return withFlags([...padEnd(signature, start), ...doc], flags, width);
}
