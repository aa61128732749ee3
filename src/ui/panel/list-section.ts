import type { Attribute, Member, Method } from '../../protocol/report.js';
import type { Below, Unfolded } from '../../protocol/values.js';
import { alignColumns, inColumns, isShortItem, itemRows, WIDEST_NAME_BESIDE_DATA } from '../../text/columns.js';
import { formatCount } from '../../text/count.js';
import { escapeControls } from '../../text/escape.js';
import { type Group, groupBy } from '../../text/groups.js';
import { highlightLine } from '../../text/highlight.js';
import { glyphs, type Row, span } from '../../text/row.js';
import { padEnd, spaces, truncate, widthOf, widthOfText } from '../../text/width.js';
import { attributeContent, attributeRow, attributeWidth, belowRow, methodRow, nameWidthOf } from './member-rows.js';
import { moreRow, type Section, shareRows, WEIGHTS } from './section.js';

const INDENT = 2;
/** Up to this many items of a list stand one beneath the other, where there is room. */
const SHORT_LIST = 10;

/** A row of a section, and the members that it names. It is drawn once the panel's width is known. */
interface Line {
  members: Member[];
  width: number;
  draw(width: number): Row;
}

function fixedLine(row: Row, members: Member[] = []): Line {
  return { members, width: widthOf(row), draw: () => row };
}

function belowLines(below: Below[] = []): Line[] {
  return below.map((row) => fixedLine(belowRow(row)));
}

/** One member a row. The colons are in line, unless a member is opened: then only the indent may show what is whose. */
function alignedLines(items: Unfolded[], room: number): Line[] {
  const usual = nameWidthOf(items, room);
  const needsRoom = room < Infinity && items.some((item) => attributeWidth(item, usual) > room);
  const aligned = needsRoom ? nameWidthOf(items, Math.min(room, 3 * WIDEST_NAME_BESIDE_DATA)) : usual;
  const nameWidth = items.some(({ below }) => below) ? 0 : aligned;
  return items.flatMap((item) => [
    { members: [item], width: attributeWidth(item, nameWidth), draw: (width) => attributeRow(item, nameWidth, width) },
    ...belowLines(item.below),
  ]);
}

/** Short members side by side, without their flags. */
function packedLines(items: Unfolded[], room: number): Line[] {
  const cellsOf = ({ name, preview, below }: Unfolded): number =>
    below ? Infinity : widthOfText(`${name}: ${preview}`);
  const { rows, padded } = inColumns(items, cellsOf, room);
  return rows.flatMap((members) => {
    const row = members.flatMap((item, index) => {
      const cell = attributeContent(item, 0, room);
      return index < members.length - 1 ? padEnd(cell, padded(cellsOf(item))) : cell;
    });
    return [fixedLine(row, members), ...belowLines(members[0]?.below)];
  });
}

/** Getters that were not run for the same reason share a row. */
function unrunLines(getters: Attribute[], room: number): Line[] {
  return groupBy(getters, ({ preview }) => preview).map(({ heading, items }) => {
    const names = items.map(({ name }) => name);
    const rowOf = (count: number): Row => [
      span(names.slice(0, count).join(', '), 'name'),
      span(`${count < items.length ? ` and ${formatCount(items.length - count)} more` : ''}: ${heading}`, 'dim'),
    ];
    let count = items.length;
    while (count > 1 && widthOf(rowOf(count)) > room) count--;
    return fixedLine(rowOf(count), items);
  });
}

export interface Packing {
  /** The cells inside the frame. */
  room: number;
  /** Lets short members share rows. */
  isPacked: boolean;
  /** Lets the getters that were not run share a row. */
  isBrief?: boolean;
}

function attributeLines(items: Unfolded[], room: number, { isPacked, isBrief }: Packing): Line[] {
  const getters = items.filter(({ state, flags }) => isBrief && state === 'not-run' && flags.includes('get'));
  const unrun = getters.length > 1 ? getters : [];
  const others = items.filter((item) => !unrun.includes(item));
  return [...(isPacked ? packedLines : alignedLines)(others, room), ...unrunLines(unrun, room)];
}

/** The count of the members left out, and as many of their names as fit. */
function restRow(count: number, rest: Member[], width: number): Row {
  const names = rest.map(({ name }) => name).join(' ');
  if (!names || width === Infinity) return moreRow(count);
  return truncate([...moreRow(count), span(`: ${names}`, 'dim'), glyphs(rest.length < count ? ' …' : '')], width);
}

/** Lines that end with a count where they, or the `unlisted` members beyond them, do not fit. */
function lineSection(lines: Line[], unlisted: number, indent: number, weight: number): Section {
  const height = lines.length + (unlisted > 0 ? 1 : 0);
  return {
    height,
    weight,
    width: Math.max(unlisted > 0 ? indent + widthOf(moreRow(unlisted)) : 0, ...lines.map(({ width }) => width)),
    rows(allowed, width) {
      if (allowed === 0) return [];
      const shown = allowed < height ? lines.slice(0, allowed - 1) : lines;
      const rest = lines.slice(shown.length).flatMap(({ members }) => members);
      const rows = shown.map((line) => line.draw(width));
      if (allowed >= height && unlisted === 0) return rows;
      const named = rest.filter(({ name }) => !/^\d/.test(name));
      const count = rest.length + unlisted;
      const last = count > 0 ? restRow(count, named, width - indent) : moreRow(lines.length - shown.length, 'lines');
      return [...rows, [spaces(shown.length > 0 ? indent : 0), ...last]];
    },
  };
}

/** A group with an empty heading has none. */
export function attributeSection(groups: Group<Unfolded>[], unlisted: number, packing: Packing): Section {
  const indent = groups[0]?.heading === '' ? 0 : INDENT;
  const indented = (line: Line): Line => ({
    ...line,
    width: line.width + indent,
    draw: (width) => [spaces(indent), ...line.draw(width - indent)],
  });
  const lines = groups.flatMap(({ heading, items }) => [
    ...(heading ? [fixedLine([span(heading, 'heading')])] : []),
    ...attributeLines(items, packing.room - indent, packing).map(indented),
  ]);
  return lineSection(lines, unlisted, indent, WEIGHTS.attributes);
}

/** The items of a list along the rows, behind the index of each row's first. */
function denseLines(items: Unfolded[], room: number): Line[] {
  const rest = [...items];
  const previews = items.map(({ preview }) => preview);
  return itemRows(previews, room).map(({ lead, text, count }) =>
    fixedLine([span(lead, 'dim'), ...highlightLine(text)], rest.splice(0, count)),
  );
}

/** A collection's entries. */
export function entriesSection(items: Unfolded[], total: number, packing: Packing): Section {
  const { room, isPacked } = packing;
  const isItem = ({ name, preview, below }: Unfolded, index: number): boolean =>
    name === String(index) && !below && isShortItem(preview, room);
  const isDense = room < Infinity && (isPacked || items.length > SHORT_LIST) && items.every(isItem);
  const lines = isDense
    ? denseLines(items, room)
    : attributeLines(items, room, { ...packing, isPacked: isPacked && items[0]?.name !== '0' });
  return lineSection(lines, total - items.length, 0, WEIGHTS.content);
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

/** Where docs start: after most signatures, so that one long one does not push all the docs aside. */
function docColumnOf(methods: Method[], width: number): number {
  const widths = methods.map(({ signatures, doc }) =>
    doc ? widthOfText(escapeControls((signatures[0]?.plain ?? signatures[0])?.text ?? '')) : 0,
  );
  return Math.max(0, ...widths.filter((length) => length <= Math.min(width, 120) / 2)) + 2;
}

function signatureRows(methods: Method[], width: number): Row[] {
  const docColumn = docColumnOf(methods, width);
  return methods.map((method) => methodRow(method, width, docColumn));
}

/** The first names along at most `most` rows, in as many columns as fit. */
function nameRows(names: string[], width: number, most: number): { rows: Row[]; count: number } {
  const widths = names.map(widthOfText);
  const fits = (across: number): boolean => {
    const columns = new Array<number>(across).fill(0);
    for (const [index, cells] of widths.slice(0, across * most).entries())
      columns[index % across] = Math.max(columns[index % across] ?? 0, cells + 2);
    return columns.reduce((sum, cells) => sum + cells, -2) <= width;
  };
  let across = Math.max(1, Math.min(names.length, Math.floor(width / 5)));
  while (across > 1 && !fits(across)) across--;
  const cells = names.slice(0, across * Math.max(0, most)).map((name) => [span(name, 'name')]);
  const table = Array.from({ length: Math.ceil(cells.length / across) }, (_, y) =>
    cells.slice(y * across, (y + 1) * across),
  );
  return { rows: alignColumns(table), count: cells.length };
}

/** Stands before the names when they have only one row. */
const LONE_HEADING = 'Methods  ';

interface MethodSection extends Section {
  /** How many methods a number of rows leaves unnamed. */
  unnamed(allowed: number, width: number): number;
}

/** Signatures first. Where they do not all fit, up to half the rows name the others, which `moreNames` adds to. */
export function methodSection(groups: Group<Method>[], moreNames: string[], room: number): MethodSection {
  const all = groups.flatMap(({ items }) => items);
  const signed = all.length + groups.length;
  const height = signed + (moreNames.length > 0 ? nameRows(moreNames, room - INDENT, Infinity).rows.length : 0);

  function divide(allowed: number, width: number) {
    for (let forNames = 0; ; forNames++) {
      const shown = fitting(groups, allowed - forNames);
      // Beneath the last of several headings, the names would seem to belong to it.
      const hasHeading = shown.length === 0 ? allowed > 1 : shown.length > 1 && forNames > 0;
      const items = shown.flatMap((group) => group.items);
      const rest = [...all.filter((item) => !items.includes(item)).map(({ name }) => name), ...moreNames];
      const left = allowed - items.length - shown.length - Number(hasHeading);
      const { rows, count } = nameRows(rest, width - (allowed === 1 ? LONE_HEADING.length : INDENT), left);
      if ((count === rest.length && (forNames > 0 || count === 0)) || forNames >= Math.floor(allowed / 2))
        return { shown, items, hasHeading, named: rows, unnamed: rest.length - count };
    }
  }

  return {
    height,
    weight: WEIGHTS.content,
    get width() {
      const fillsRoom = (item: Method): boolean => widthOf(methodRow(item, Infinity)) >= room;
      if (moreNames.length > 0 || all.some(fillsRoom)) return room;
      const widths = signatureRows(all, Infinity).map((row) => INDENT + widthOf(row));
      return Math.max(0, ...groups.map(({ heading }) => heading.length), ...widths);
    },
    unnamed: (allowed, width) => divide(allowed, width).unnamed,
    rows(allowed, width) {
      const { shown, items, hasHeading, named } = divide(allowed, width);
      if (allowed === 1) return [[span(LONE_HEADING, 'heading'), ...(named[0] ?? [])]];
      const indented = (row: Row): Row => [spaces(INDENT), ...row];
      const drawn = signatureRows(items, width - INDENT).map(indented);
      const last = { heading: shown.length > 0 ? 'Others' : 'Methods', items: [] };
      const headed = hasHeading && named.length > 0 ? [...shown, last] : shown;
      return [
        ...headed.flatMap((group) => [[span(group.heading, 'heading')], ...drawn.splice(0, group.items.length)]),
        ...named.map(indented),
      ];
    },
  };
}
