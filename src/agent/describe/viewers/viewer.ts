import { formatCount } from '../../../text/count.js';
import type { Inspection } from '../inspection.js';
import type { Key } from '../keys.js';
import type { Lines, Slot, SlotList } from '../view.js';

/** What a viewer needs to put a value on one line. */
export interface Previewing {
  inspection: Inspection;
  type: string;
  /** How many characters the line may take. */
  width: number;
  /** True when the value lies so deep that only its type should show. */
  isDeep: boolean;
  /** True when nothing may be left out. The caller drops a line that comes out too long. */
  isWhole: boolean;
  child(value: unknown, width: number): string;
}

/** What a kind of value has, beyond the members that every object has. */
export interface Parts {
  /** In place of the viewer's. */
  kind?: string;
  size?: string;
  file?: string;
  entries?: SlotList;
  /** The own keys to list, when not all of them: an array's indices are its entries. */
  keys?: Key[];
  /** Own keys that every value of the kind has, which fold away with its built-in methods. */
  routineKeys?: Key[];
  /** True when the content matters more than the built-in methods, which then fold away at the prompt. */
  isData?: boolean;
  internals?(): Slot[];
  text?: Lines;
}

export interface Viewer<Value extends object = object> {
  kind: string;
  /** Never given a proxy, except the proxy viewer's. */
  matches(value: object): boolean;
  preview(value: Value, at: Previewing): string;
  open(value: Value, inspection: Inspection): Parts;
}

const ROOM_FOR_THE_REST = 12;
const NARROWEST_ITEM = 16;

/** As many of `total` items as fit between two brackets, `most` at most, and the count of the rest. */
export function bracketed(
  [opening, closing]: [string, string],
  total: number,
  { width, isDeep, isWhole }: Previewing,
  itemAt: (index: number, width: number) => string,
  most = Infinity,
): string {
  if (total === 0 || isDeep) return `${opening.trimEnd()}${total === 0 ? '' : '…'}${closing.trimStart()}`;
  const items: string[] = [];
  let room = width - opening.length - closing.length;
  for (let index = 0; index < Math.min(total, most) && room > -ROOM_FOR_THE_REST; index++) {
    const reserved = index === total - 1 ? 0 : ROOM_FOR_THE_REST;
    // One long item should not crowd out its neighbours.
    const share = total - index > 1 ? Math.min(room - reserved, Math.max(room / 2, 30)) : room;
    const item = itemAt(index, Math.max(Math.floor(share), NARROWEST_ITEM));
    if (!isWhole && item.length + reserved > room && (index > 0 || item.length > room)) break;
    items.push(item);
    room -= item.length + 2;
  }
  if (items.length === 0) return `${opening.trimEnd()}…${closing.trimStart()}`;
  if (items.length < total) items.push(`… ${formatCount(total - items.length)} more`);
  return `${opening}${items.join(', ')}${closing}`;
}

export function previewPair(key: unknown, value: unknown, width: number, { child }: Previewing): string {
  const name = child(key, width / 2);
  return `${name} => ${child(value, width - name.length - 4)}`;
}
