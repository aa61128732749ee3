import type { Remote, RemoteAgent } from '../../protocol/agent.js';
import type { Arrangement, Differences, Pages, Relisted } from '../../protocol/pages.js';
import { Refusal } from '../../protocol/steps.js';
import { formatCount } from '../../text/count.js';
import { openEditor } from '../terminal/editor.js';
import type { FullScreen } from '../terminal/full-screen.js';
import { typeNamesIn } from './detail-rows.js';
import { textWidth } from './geometry.js';
import { lineInput } from './line-input.js';
import {
  currentSection,
  type Effect,
  itemCount,
  numberedSections,
  type Page,
  pageOf,
  type State,
  selectionOf,
  WATCH_MS,
  withMessage,
  withPage,
} from './state.js';

interface Environment {
  agent: RemoteAgent;
  screen: FullScreen;
  /** Hears how far long work has come, and undefined when it is over. */
  onProgress(progress: string | undefined): void;
}

/** What one effect works with. `stop` drops the call that is under way. */
interface Tools {
  pages: Remote<Pages>;
  screen: FullScreen;
  stop(): void;
}

type Work<Type = Effect['type']> = (state: State, tools: Tools, effect: Effect & { type: Type }) => Promise<State>;

const NEEDS_NO_SELECTION: Effect['type'][] = ['back', 'arrange', 'update', 'refresh', 'where'];
/** Watching takes no more than about a fifth of the program's time. */
const WATCH_PAUSE_FACTOR = 4;

function arrangementOf({ page: { all, filter, forcesTable, where, sort }, size }: State): Arrangement {
  return { all, filter, forcesTable, where, sort, width: textWidth(size) };
}

function relisted(state: State, { outline, index }: Relisted): State {
  return withPage(state, { outline, cursor: index });
}

function describeDifferences({ changed, added, removed }: Differences): string {
  const parts = [
    changed > 0 && `${formatCount(changed)} changed (*)`,
    added > 0 && `${formatCount(added)} added (+)`,
    removed.length > 0 && `removed ${removed.join(', ')}`,
  ];
  return `Refreshed: ${parts.filter(Boolean).join(', ') || 'no change seen'}`;
}

function entriesOf({ outline }: Page) {
  return numberedSections(outline).find(({ kind }) => kind === 'entries');
}

async function arrange(state: State, { pages }: Tools): Promise<State> {
  return relisted(state, await pages.arrange(selectionOf(state.page), arrangementOf(state)));
}

async function watch(state: State, { pages }: Tools): Promise<State> {
  const start = process.uptime();
  const refreshed = await pages.refresh(selectionOf(state.page), true);
  const watchMs = Math.max(WATCH_MS, (process.uptime() - start) * 1000 * WATCH_PAUSE_FACTOR);
  const next = { ...relisted(state, refreshed), watchMs };
  return refreshed.removed.length > 0 ? withMessage(next, `Removed ${refreshed.removed.join(', ')}`) : next;
}

async function find(state: State, { pages }: Tools, text: string, direction: 1 | -1): Promise<State> {
  const found = await pages.find(selectionOf(state.page), { text, direction, prefersCell: state.page.prefersTable });
  const { number, total, isCut, column = state.page.column } = found;
  const next = { ...withPage(relisted(state, found), { column }), query: text, scroll: 0 };
  const remark = isCut ? ', and the search stopped at its limit' : '';
  if (total === 0) return withMessage(next, `Nothing matches ${text}${remark}`, true);
  return withMessage(
    next,
    `${text}: match ${formatCount(number)} of ${formatCount(total)}${remark}. n next, N previous`,
  );
}

/** Asks again before it replaces a variable. */
async function store(state: State, name: string, what: string, storing: (replace: boolean) => Promise<boolean>) {
  const { question } = state;
  if ((await storing(question?.warnedOf === name)) || !question) return withMessage(state, `Stored ${what}as ${name}`);
  const warned = { ...state, question: { ...question, warnedOf: name } };
  return withMessage(warned, `${name} is taken: Enter again replaces it`, true);
}

const WORK: { [Type in Effect['type']]: Work<Type> } = {
  arrange,

  async update(state, tools) {
    const { progress, handle } = state.page.outline;
    if (progress !== undefined) await tools.pages.scan(handle);
    const arranged = await arrange(state, tools);
    // The member that a question is about must stay where it is.
    return state.watchMs && progress === undefined && !state.question ? watch(arranged, tools) : arranged;
  },

  async open(state, { pages }) {
    const { page, trail } = state;
    const { canOpen, canRun, attribute } = await pages.detail(selectionOf(page));
    if (canRun && attribute?.state === 'not-run') return withMessage(state, 'This getter has not run: r runs it');
    if (!canOpen) return { ...state, overlay: 'detail', scroll: 0 };
    const arrangement = { all: page.all, filter: '', forcesTable: false, width: textWidth(state.size) };
    const outline = await pages.open(selectionOf(page), arrangement);
    return { ...state, page: pageOf(outline, page.all), trail: [...trail, page], scroll: 0 };
  },

  async back(state, tools) {
    const page = state.trail.at(-1);
    if (!page) return state;
    await tools.pages.close(state.page.outline.handle);
    return { ...state, page, trail: state.trail.slice(0, -1), scroll: 0, effect: { type: 'arrange' } };
  },

  async refresh(state, { pages }) {
    const refreshed = await pages.refresh(selectionOf(state.page), false);
    return withMessage(relisted(state, refreshed), describeDifferences(refreshed));
  },

  async goto(state, { pages }, { text }) {
    const [, row, column] = /^(-?\d[\d,_]*)(?:\s+(\d+))?$/.exec(text) ?? [];
    if (row === undefined) throw new Refusal('Type an index, such as 250 or -1. In a table, a column may follow');
    const cursor = await pages.locate(selectionOf(state.page), Number(row.replace(/[,_]/g, '')));
    return { ...withPage(state, { cursor, column: Number(column ?? state.page.column) }), scroll: 0 };
  },

  async unfold(state, { pages }, { depth, isWhole }) {
    const unfolded = await pages.unfold(selectionOf(state.page), { depth, isWhole });
    const next = relisted(state, unfolded);
    return unfolded.isCut ? withMessage(next, 'There is more than one key opens: the rest stays folded') : next;
  },

  find: (state, tools, { text }) => find(state, tools, text, 1),

  async findNext(state, tools, { direction }) {
    if (state.query === undefined) throw new Refusal('Nothing has been looked for: f starts a search');
    return find(state, tools, state.query, direction);
  },

  async showTable(state, tools) {
    if (!entriesOf(state.page)) return withMessage(state, 'Only entries make a table');
    const folded = relisted(state, await tools.pages.unfold(selectionOf(state.page), { depth: 0, isWhole: true }));
    const { page } = folded;
    const cursor = currentSection(page)?.kind === 'entries' ? page.cursor : entriesOf(page)?.start;
    const forcesTable = page.forcesTable || !page.outline.grid;
    return arrange(withPage(folded, { prefersTable: true, forcesTable, cursor }), tools);
  },

  sort(state, tools, { isDescending }) {
    const sort = { column: Math.max(0, state.page.column), isDescending };
    const isSorted = state.page.sort?.column === sort.column && state.page.sort.isDescending === isDescending;
    return arrange(withPage(state, { sort: isSorted ? undefined : sort }), tools);
  },

  async where(state, tools, { text }) {
    if (!entriesOf(state.page) && !state.page.where) throw new Refusal('This value has no rows');
    const next = await arrange(withPage(state, { where: text || undefined }), tools);
    return text && !entriesOf(next.page) ? withMessage(next, `No row where ${text}`, true) : next;
  },

  async summarise(state, { pages }) {
    return { ...state, summary: await pages.summarise(state.page.outline.handle, Math.max(0, state.page.column)) };
  },

  async run(state, { pages, screen, stop }) {
    await screen.interruptibly(() => pages.run(selectionOf(state.page)), stop);
    return state;
  },

  async askEdit(state, { pages }) {
    const { name, literal = '', canEdit } = await pages.detail(selectionOf(state.page));
    if (!canEdit) throw new Refusal(`${name} cannot be assigned`);
    return { ...state, question: { kind: 'edit', label: `${name} = `, ...lineInput(literal, true) } };
  },

  async edit(state, { pages, screen, stop }, { text }) {
    await screen.interruptibly(() => pages.edit(selectionOf(state.page), text), stop);
    return withMessage(relisted(state, await pages.refresh(selectionOf(state.page), false)), `Assigned ${text}`);
  },

  async askType(state, { pages }) {
    const offers = typeNamesIn(state.types?.at(-1) ?? (await pages.detail(selectionOf(state.page))));
    const label = offers.length > 1 ? 'Open the type (Tab for the next) ' : 'Open the type ';
    return { ...state, question: { kind: 'type', label, offers, ...lineInput(offers[0] ?? '', true) } };
  },

  async type(state, { pages }, { text }) {
    return { ...state, overlay: 'detail', types: [...(state.types ?? []), await pages.typePage(text)], scroll: 0 };
  },

  async askStore(state, { pages }) {
    const name = await pages.suggestName(selectionOf(state.page));
    return { ...state, question: { kind: 'store', label: 'Store as ', ...lineInput(name, true) } };
  },

  store: (state, { pages }, { text }) =>
    store(state, text, '', (replace) => pages.store(selectionOf(state.page), text, replace)),

  async askStoreRows(state, { pages }) {
    if (!entriesOf(state.page)) throw new Refusal('No rows are shown');
    const name = await pages.suggestName('rows');
    return { ...state, question: { kind: 'storeRows', label: 'Store the rows as ', ...lineInput(name, true) } };
  },

  storeRows: (state, { pages }, { text }) =>
    store(state, text, 'the rows ', (replace) => pages.storeRows(state.page.outline.handle, text, replace)),

  async copy(state, { pages, screen }) {
    const { name, path } = await pages.detail(selectionOf(state.page));
    if (path === undefined) throw new Refusal(`No expression reaches ${name}: s stores it as a variable`);
    screen.copy(path);
    // No terminal answers whether it has done so.
    return withMessage(state, `Asked the terminal to copy ${path}`);
  },

  async openEditor(state, { pages, screen }) {
    const { name, location } = await pages.detail(selectionOf(state.page));
    if (!location) throw new Refusal(`No source file is known for ${name}`);
    await screen.stepAside(() => openEditor(screen.terminal, location));
    return state;
  },
};

function toolsFor({ agent, screen, onProgress }: Environment): Tools {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const { pages } = agent.watched({
    signal: controller.signal,
    onProgress(progress) {
      if (progress !== undefined && screen.takeInterrupt()) stop();
      onProgress(progress);
    },
  });
  return { pages, screen, stop };
}

/** Does an effect. A refusal becomes the message, and leaves any question open to be answered again. */
export async function perform(before: State, effect: Effect, environment: Environment): Promise<State> {
  const state = { ...before, effect: undefined, message: effect.type === 'update' ? before.message : undefined };
  const { outline } = state.page;
  if (itemCount(outline) === 0 && !NEEDS_NO_SELECTION.includes(effect.type)) {
    return withMessage({ ...state, question: undefined }, 'Nothing is selected');
  }
  try {
    const next = await (WORK[effect.type] as Work)(state, toolsFor(environment), effect);
    return 'text' in effect && next.question === state.question ? { ...next, question: undefined } : next;
  } catch (error) {
    // Work that was stopped halfway may have changed the rows.
    const current = withPage(state, { outline: await environment.agent.pages.scan(outline.handle) });
    const watchMs = effect.type === 'update' ? undefined : state.watchMs;
    return withMessage({ ...current, watchMs }, (error as Error).message, true);
  }
}
