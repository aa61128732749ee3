import type { Attribute, Member, Method } from '../report.js';
import { countOf, formatCount } from '../text/count.js';
import { escapeControls } from '../text/escape.js';
import type { Group } from '../text/groups.js';
import { type Row, span } from '../text/row.js';
import { spaces, truncate, widthOf, widthOfText } from '../text/width.js';
import { attributeRow, attributeWidth, methodRow, nameWidthOf } from './member-rows.js';
import { type Section, shareRows } from './section.js';

const INDENT = 2;

export function moreRow(count: number, what = ''): Row {
  return [span(`… ${formatCount(count)} more${what && ` ${what}`}`, 'dim')];
}

/** The count of the members left out, and as many of their names as fit. */
function restRow(count: number, rest: Member[], width: number): Row {
  const names = [...rest.map(({ name }) => name), ...(rest.length > 0 && rest.length < count ? ['…'] : [])].join(' ');
  return truncate(
    [spaces(INDENT), ...moreRow(count), span(names && width < Infinity ? `: ${names}` : '', 'dim')],
    width,
  );
}

interface Listing<Item> {
  groups: Group<Item>[];
  /** How many more the value has than the groups hold. */
  unlisted: number;
  noun: string;
  weight: number;
  rowsOf(items: Item[], width: number): Row[];
  widthOf(items: Item[]): number;
}

/** Fewer rows than this are not worth dividing. */
const LEAST_ROWS_FOR_A_GROUP = 3;

/** The first items of each group. The value's own groups share the room, and inherited ones take what is left in turn. */
function fitting<Item>(groups: Group<Item>[], room: number): Group<Item>[] {
  const own = groups
    .filter(({ heading }) => !heading.includes(' from '))
    .slice(0, Math.max(1, room / LEAST_ROWS_FOR_A_GROUP));
  const shares = shareRows(
    own.map(({ items }) => ({ height: items.length + 1, weight: 1 })),
    room,
  );
  let left = shares.reduce((rest, share) => rest - share, room);
  return groups.flatMap((group) => {
    const share = shares[own.indexOf(group)];
    const items = group.items.slice(0, Math.max(0, (share ?? left) - 1));
    if (share === undefined) left -= items.length + 1;
    return items.length > 0 ? [{ ...group, items }] : [];
  });
}

function listSection<Item extends Member>({ groups, unlisted, noun, weight, ...draw }: Listing<Item>): Section {
  const all = groups.flatMap(({ items }) => items);
  const height = all.length + groups.length + (unlisted > 0 ? 1 : 0);
  return {
    height,
    weight,
    get width() {
      return Math.max(...groups.map(({ heading }) => heading.length), INDENT + draw.widthOf(all));
    },
    rows(allowed, width) {
      const shown = fitting(groups, allowed < height || unlisted > 0 ? allowed - 1 : allowed);
      const items = shown.flatMap((group) => group.items);
      const total = all.length + unlisted;
      if (items.length === 0) return allowed > 0 ? [[span(`… ${countOf(total, noun)}`, 'dim')]] : [];
      const drawn = draw.rowsOf(items, width - INDENT).map((row) => [spaces(INDENT), ...row]);
      const rows = shown.flatMap((group) => [[span(group.heading, 'heading')], ...drawn.splice(0, group.items.length)]);
      return total > items.length
        ? [
            ...rows,
            restRow(
              total - items.length,
              all.filter((item) => !items.includes(item)),
              width,
            ),
          ]
        : rows;
    },
  };
}

export function attributeSection(
  groups: Group<Attribute>[],
  unlisted: number,
  noun: string,
  isPlain: boolean,
): Section {
  return listSection({
    groups,
    unlisted,
    noun,
    weight: 3,
    rowsOf(items, width) {
      const nameWidth = nameWidthOf(items, width);
      return items.map((item) => attributeRow(item, nameWidth, width, isPlain));
    },
    widthOf(items) {
      const nameWidth = nameWidthOf(items, Infinity);
      return Math.max(0, ...items.map((item) => attributeWidth(item, nameWidth)));
    },
  });
}

/** Where docs start: after most signatures, so that one long one does not push all the docs aside. */
function docColumnOf(methods: Method[], width: number): number {
  const widths = methods.map(({ signatures, doc }) =>
    doc ? widthOfText(escapeControls(signatures[0]?.text ?? '')) : 0,
  );
  return Math.max(0, ...widths.filter((length) => length <= Math.min(width, 120) / 2)) + 2;
}

export function methodSection(
  groups: Group<Method>[],
  unlisted: number,
  weight: number,
  room: number,
  isPlain: boolean,
): Section {
  const rowsOf = (items: Method[], width: number, isUnstyled = isPlain): Row[] => {
    const docColumn = docColumnOf(items, width);
    return items.map((item) => methodRow(item, width, docColumn, isUnstyled));
  };
  const fillsRoom = (item: Method): boolean => widthOf(methodRow(item, Infinity, 0, true)) >= room;
  const widest = (items: Method[]): number =>
    items.some(fillsRoom) ? room : Math.max(0, ...rowsOf(items, Infinity, true).map(widthOf));
  return listSection({ groups, unlisted, noun: 'method', weight, rowsOf, widthOf: widest });
}
