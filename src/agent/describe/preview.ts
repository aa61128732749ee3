import type { Preferences } from '../../protocol/values.js';
import { formatCount } from '../../text/count.js';
import { widthOfText } from '../../text/width.js';
import { isCallable, isObject, prototypesOf } from '../inspector/reflect.js';
import { isNamed, namedChainOf, typeOf } from './chain.js';
import { Inspection, type InspectionOptions } from './inspection.js';
import { isMadeForShowing, selfViewOf } from './self-view.js';
import { PREVIEW_WIDTH } from './slots.js';
import type { SelfView } from './view.js';
import { previewKeys, printedKeys } from './viewers/object.js';
import { cutText, previewPrimitive } from './viewers/primitive.js';
import { viewerFor } from './viewers/table.js';
import type { Previewing } from './viewers/viewer.js';

/** How deep a preview goes that has to be cut, and one that fits whole. */
const DEEPEST = { cut: 3, whole: 50 };
/** A whole preview gets this much extra width. If anything in it is still cut, it is too long for the real width. */
const OVERSHOOT = 40;
const LONGEST_OWN_TEXT = 80;
/** Their viewers leave out their properties, which a whole preview adds. */
const KINDS_WITH_FIELDS = new Set(['error', 'map', 'set', 'date', 'regexp']);

/** A value's own text behind its type, which a text that names the type does not need. */
function labelled(type: string, text: string): string {
  const namesType = type === 'Object' || (type.length > 2 && text.toLowerCase().includes(type.toLowerCase()));
  return namesType || text.replace(/^</, '').startsWith(type) ? text : `${type} ${text}`;
}

const makers = new WeakMap<object, string>();

/** With no `constructor` on its prototype a decimal is of type Object, and its bare text would pass for a number. */
function makerOf(value: object): string {
  const [prototype = value] = prototypesOf(value);
  if (!makers.has(prototype)) makers.set(prototype, namedChainOf(value).find(isNamed)?.name ?? 'Object');
  return makers.get(prototype) as string;
}

function previewSelf(value: object, self: SelfView, at: Previewing): string | undefined {
  const { text = '', data, total } = self;
  if (data) {
    const label =
      at.type === 'Object' ? '' : `${at.type}${total && total < Infinity ? `(${formatCount(total)})` : ''} `;
    const items = at.child(data, at.width - label.length).replace(/^(Map\(\d+\)|\[Object: null prototype\]) /, '');
    // Only the first items were read, so a count of them would be false.
    return label + (total ? items.replace(/^Array.*/, '[…]').replace(/… [\d,]+ more(?= ?.$)/, '…') : items);
  }
  if (!isMadeForShowing(self) && (text.length > LONGEST_OWN_TEXT || text.includes('\n'))) return undefined;
  const line = labelled(
    at.type === 'Object' ? makerOf(value) : at.type,
    text.slice(0, 10_000).replace(/\s*\n\s*/g, ' '),
  );
  return cutText(line, at.width);
}

function previewObject(value: object, at: Previewing): string {
  try {
    const self = selfViewOf(value, at.inspection);
    const own = self && !(self.data && at.isDeep) && previewSelf(value, self, at);
    if (own) return own;
    const viewer = viewerFor(value);
    const text = viewer.preview(value, at);
    const hasFields =
      KINDS_WITH_FIELDS.has(viewer.kind) ||
      (isCallable(value) && viewer.kind !== 'proxy' && value !== at.inspection.target);
    const keys = at.isWhole && hasFields ? printedKeys(value, at.inspection.keysOf(value)) : [];
    return keys.length > 0 ? previewKeys(value, keys, `${text} { `, at) : text;
  } catch {
    return `${at.type} (cannot be read)`;
  }
}

function cutPreview(
  value: unknown,
  width: number,
  inspection: Inspection,
  ancestors: unknown[],
  depth: number,
): string {
  if (!isObject(value)) return previewPrimitive(value, Math.floor(width), inspection.options);
  if (ancestors.includes(value)) return '[circular]';
  const type = typeOf(value);
  if (depth > DEEPEST.cut + 2) return `${type} {…}`;
  const isDeep =
    depth > DEEPEST.cut || ancestors.length > (inspection.options.depth ?? Infinity) || width < type.length + 8;
  const child = (inner: unknown, room: number): string =>
    cutPreview(inner, room, inspection, [...ancestors, value], depth + 1);
  return previewObject(value, { inspection, type, width: Math.floor(width), isDeep, isWhole: false, child });
}

/** The value on one line with nothing left out, or undefined when that takes more than `width`. */
export function wholePreview(
  value: unknown,
  width: number,
  inspection: Inspection,
  ancestors: unknown[] = [],
): string | undefined {
  const room = Math.floor(width) + OVERSHOOT;
  let spent = 0;
  function visit(inner: unknown, above: unknown[]): string {
    spent += above.length - ancestors.length > DEEPEST.whole ? Infinity : 1;
    if (spent > width) return '…'.repeat(room + 1);
    if (!isObject(inner)) {
      const text = previewPrimitive(inner, room, inspection.options);
      spent += text.length - 1;
      return text;
    }
    if (above.includes(inner)) return '[circular]';
    const isDeep = above.length > (inspection.options.depth ?? Infinity);
    const child = (item: unknown): string => visit(item, [...above, inner]);
    return previewObject(inner, { inspection, type: typeOf(inner), width: room, isDeep, isWhole: true, child });
  }
  const text = visit(value, ancestors);
  return spent <= width && widthOfText(text) <= width ? text : undefined;
}

/** The value on one line of about `width`: whole where it fits. Its `ancestors` show as circular. */
export function previewWithin(value: unknown, width: number, inspection: Inspection, ancestors: unknown[]): string {
  const whole = isObject(value) ? wholePreview(value, width, inspection, ancestors) : undefined;
  return whole ?? cutPreview(value, width, inspection, ancestors, Math.min(1, ancestors.length));
}

/** An inspection of `root`, in whose members the root itself shows as circular. */
export function inspectionOf(root: unknown, options: InspectionOptions = { showsPrivate: true }): Inspection {
  return new Inspection(root, options, (value, width, inspection) => previewWithin(value, width, inspection, [root]));
}

export function summaryOf(inspection: Inspection, width: number): string {
  return previewWithin(inspection.root, width, inspection, []);
}

/** Any value on one line of about `width` characters. */
export function previewOf(value: unknown, width = PREVIEW_WIDTH, preferences?: Preferences): string {
  return summaryOf(inspectionOf(value, preferences), width);
}
