import { Box } from 'ink';
import { memo, type ReactElement } from 'react';
import type { Remote } from '../../protocol/agent.js';
import type { Detail, Pages } from '../../protocol/pages.js';
import { countOf, formatCount } from '../../text/count.js';
import { glyphs, type Row, span } from '../../text/row.js';
import { spaces, truncate, widthOf } from '../../text/width.js';
import { docPageRows } from '../panel/doc-page.js';
import { Frame, Lines } from '../panel/frame.js';
import { typeRow } from '../panel/layout.js';
import type { Size } from '../terminal/terminal.js';
import { detailRows } from './detail-rows.js';
import { footerRows } from './footer-rows.js';
import { type Geometry, geometryOf, inside } from './geometry.js';
import { helpRows } from './keymap.js';
import { listRows } from './list-rows.js';
import { clamp } from './moves.js';
import { currentSection, itemCount, type State, selectionOf, showsTable } from './state.js';
import { gridRows } from './table-rows.js';

/** All that the window shows, read from the agent. */
export interface Contents {
  /** With its scrolling limited to what there is to show. */
  state: State;
  /** The part of the list or the table that is in sight. */
  list: Row[];
  detail: Detail | undefined;
  /** The whole of the detail or the help, to be scrolled through. */
  text: Row[];
  isLoadingTypes: boolean;
}

function unreadable({ message }: Error): Detail {
  const text = { lines: [`Cannot be read: ${message}`], isCut: false };
  return { name: '', text, facts: [], canOpen: false, canRun: false, canEdit: false };
}

function textRows({ overlay, types }: State, detail: Detail | undefined, room: Size): Row[] {
  if (overlay === 'help') return helpRows(room.columns);
  const type = types?.at(-1);
  if (type) return docPageRows(type, room.columns);
  return detail ? detailRows(detail, room, overlay === 'detail') : [];
}

export async function loadContents(state: State, pages: Remote<Pages>): Promise<Contents> {
  const { overlay } = state;
  const geometry = geometryOf(state);
  const room = inside(geometry, geometry.main);
  const { page, rows: list } =
    !overlay && showsTable(state.page)
      ? await gridRows(state.page, room, pages)
      : { page: state.page, rows: overlay ? [] : await listRows(state.page, room, pages) };
  const detail = itemCount(page.outline) > 0 ? await pages.detail(selectionOf(page)).catch(unreadable) : undefined;
  const textRoom = geometry.detail ? inside(geometry, geometry.detail) : room;
  const text = textRows(state, overlay || geometry.detail ? detail : undefined, textRoom);
  return {
    state: { ...state, page, scroll: clamp(state.scroll, 0, text.length - textRoom.rows) },
    list,
    detail,
    text,
    isLoadingTypes: await pages.isLoadingTypes(),
  };
}

const WIDEST_CRUMB = 30;

/** The way to the open value, with its start left out when it is too long, and the value's lineage where that fits. */
function Breadcrumbs({ trail, page, size: { columns } }: State): ReactElement {
  let crumbs: Row = [span(page.outline.name, 'strong')];
  for (const { outline } of trail.toReversed()) {
    const longer = [...truncate([span(outline.name)], WIDEST_CRUMB), glyphs(' › '), ...crumbs];
    const fits = widthOf(longer) <= columns - 6;
    crumbs = fits ? longer : [glyphs('… › '), ...crumbs];
    if (!fits) break;
  }
  const room = columns - widthOf(crumbs) - 4;
  return (
    <Box justifyContent="space-between">
      <Lines rows={[[spaces(1), ...crumbs]]} width={columns} />
      {room >= 6 && <Lines rows={[[...truncate(typeRow(page.outline.heading), room), spaces(1)]]} width={columns} />}
    </Box>
  );
}

interface PaneProps {
  geometry: Geometry;
  size: Size;
  title: string;
  rows: Row[];
  /** As many of the last parts as fit stand in the lower edge. */
  status: string[];
}

function Pane({ geometry, size, title, rows, status }: PaneProps): ReactElement {
  const room = inside(geometry, size);
  const shown = rows.slice(0, room.rows);
  if (!geometry.isFramed) {
    return (
      <Box height={size.rows}>
        <Lines rows={shown} width={room.columns} />
      </Box>
    );
  }
  const parts = status.map((part) => span(part, 'dim'));
  const endings = parts.map((_, dropped) =>
    parts
      .slice(dropped)
      .flatMap((part) => [glyphs(' · '), part])
      .slice(1),
  );
  const ending = endings.find((row) => widthOf(row) + 2 <= room.columns) ?? endings.at(-1);
  return <Frame title={[span(title, 'strong')]} rows={shown} status={ending} width={size.columns} height={size.rows} />;
}

/** Where the cursor is, and what is filtered, folded or still loading. What matters most comes last. */
function statusParts({ page, watchMs }: State): string[] {
  const { outline, filter, where, cursor, column } = page;
  const section = currentSection(page);
  const isTable = showsTable(page);
  const members = outline.sections.reduce((sum, { members }) => sum + members, 0);
  const parts = [
    outline.folded > 0 && !isTable && `a shows ${formatCount(outline.folded)} more`,
    outline.isLoadingTypes && 'types are loading',
    where && `where ${where}${outline.rowsThatThrew > 0 ? ` (${countOf(outline.rowsThatThrew, 'row')} threw)` : ''}`,
    isTable && column >= 0 && `column ${formatCount(column + 1)}/${formatCount(outline.grid?.columns ?? 0)}`,
    section && `${isTable ? 'row ' : ''}${formatCount(cursor - section.start + 1)}/${formatCount(section.total)}`,
    filter && `/${filter}: ${outline.hasMoreMatches ? 'the first ' : ''}${countOf(members, 'match', 'matches')}`,
    watchMs !== undefined && (outline.isFollowed ? 'watching' : 'watching this value'),
    outline.progress !== undefined && `searching ${Math.floor(outline.progress * 100)}%, Esc stops`,
  ];
  return parts.filter((part) => typeof part === 'string' && part !== '') as string[];
}

type ContentsProps = Pick<PaneProps, 'geometry' | 'size'> & Contents;

function ListPane({ state, list, geometry, size }: ContentsProps): ReactElement {
  return (
    <Pane geometry={geometry} size={size} title={state.page.outline.title} rows={list} status={statusParts(state)} />
  );
}

/** The detail of the selection, or the help. */
function TextPane({ state: { overlay, scroll }, detail, text, geometry, size }: ContentsProps): ReactElement {
  const height = inside(geometry, size).rows;
  const range = `${scroll + 1}-${scroll + height} of ${text.length}`;
  const status = text.length > height ? [range, ...(overlay ? [] : ['J K scroll', 'z zoom'])] : [];
  const title = overlay === 'help' ? 'keys' : (detail?.name ?? '');
  return <Pane geometry={geometry} size={size} title={title} rows={text.slice(scroll)} status={status} />;
}

export const Window = memo(
  ({ contents, progress }: { contents: Contents; progress: string | undefined }): ReactElement => {
    const { state } = contents;
    const { columns, rows } = state.size;
    const geometry = geometryOf(state);
    const { direction, main, detail } = geometry;
    const footer = rows > 1 ? footerRows(state, contents.detail, progress) : [];
    // A message of several lines grows upwards, into the panes that stand on it.
    const lowered = (size: Size): Size => ({ ...size, rows: size.rows - Math.max(0, footer.length - 1) });
    const Main = state.overlay ? TextPane : ListPane;
    return (
      <Box flexDirection="column" width={columns} height={rows}>
        {rows > 2 && <Breadcrumbs {...state} />}
        <Box flexDirection={direction}>
          <Main {...contents} geometry={geometry} size={detail && direction === 'column' ? main : lowered(main)} />
          {detail && <TextPane {...contents} geometry={geometry} size={lowered(detail)} />}
        </Box>
        <Lines rows={footer} width={columns} />
      </Box>
    );
  },
);
