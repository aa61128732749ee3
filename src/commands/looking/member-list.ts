import type { Slot, SlotList, View } from '../../describe/index.js';
import { listOf } from '../../describe/slots.js';
import { drawPanel } from '../../panel/draw.js';
import { span } from '../../text/row.js';
import { type Call, CommandError, type Option } from '../command.js';
import { fullPanel, viewFor } from '../show.js';

const PAGE = 20_000;

export const LIST_OPTIONS: Option[] = [
  { name: 'own', help: "Only the value's own" },
  { name: 'all', help: 'Also those that every object inherits' },
  { name: 'sort', help: 'By name, and not in the order of definition' },
  { name: 'grep', value: 'PATTERN', help: 'Only names that match a regular expression, in any case' },
];

function patternOf(text: string): RegExp {
  const [, source = text, flags = 'i'] = /^\/(.+)\/([a-z]*)$/s.exec(text) ?? [];
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch (error) {
    throw new CommandError(`--grep: ${(error as Error).message}`);
  }
}

async function select(list: SlotList, keeps: (slot: Slot) => boolean, signal: AbortSignal): Promise<Slot[]> {
  const pages: Slot[][] = [];
  for (let start = 0; start < list.total; start += PAGE) {
    if (start > 0) await new Promise(setImmediate);
    signal.throwIfAborted();
    pages.push(list.slice(start, start + PAGE).filter(keeps));
  }
  return pages.flat();
}

function byName(a: Slot, b: Slot): number {
  const [left, right] = [a.name.toLowerCase(), b.name.toLowerCase()];
  return left < right ? -1 : Number(left > right);
}

/** Shows one section of a value, narrowed by LIST_OPTIONS. */
export async function listMembers(section: 'attributes' | 'methods', call: Call): Promise<void> {
  const { session, options, signal } = call;
  const pattern = typeof options.grep === 'string' ? patternOf(options.grep) : undefined;
  const { value, name } = await call.subject();
  const keeps = (slot: Slot): boolean => (!options.own || slot.owner === null) && (pattern?.test(slot.name) ?? true);
  const isNarrowed = options.own === true || pattern !== undefined;
  const other = section === 'methods' ? 'attributes' : 'methods';
  const none = listOf([]);
  let list = none;
  const narrow = async (view: View): Promise<View> => {
    const slots = isNarrowed || options.sort ? await select(view[section], keeps, signal) : undefined;
    list = slots ? listOf(options.sort ? slots.sort(byName) : slots) : view[section];
    const folded = isNarrowed ? [] : view.folded.map((counts) => ({ ...counts, [other]: 0 }));
    const noData = { entries: undefined, grid: undefined, text: undefined, internals: () => none };
    return { ...view, ...noData, [other]: none, [section]: list, folded };
  };
  const view = viewFor(session, value, { all: options.all === true });
  const panel = await fullPanel(session, view, { name, narrow, isFlat: options.sort === true, membersOnly: true });
  const empty = [span(`No ${options.own ? 'own ' : ''}${section}${pattern ? ` match ${pattern}` : ''}`, 'dim')];
  await drawPanel(session.terminal, list.total > 0 ? panel : { ...panel, rows: [empty, ...panel.rows] });
}
