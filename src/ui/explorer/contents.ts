import type { Remote } from '../../protocol/agent.js';
import type { Detail, Pages } from '../../protocol/pages.js';
import type { Row } from '../../text/row.js';
import { docPageRows } from '../panel/doc-page.js';
import type { Size } from '../terminal/terminal.js';
import { detailRows } from './detail-rows.js';
import { geometryOf, inside } from './geometry.js';
import { helpRows } from './help-rows.js';
import { listRows } from './list-rows.js';
import { clamp } from './moves.js';
import { itemCount, type State, selectionOf, showsTable } from './state.js';
import { tableRows } from './table-rows.js';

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
      ? await tableRows(state.page, room, pages)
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
