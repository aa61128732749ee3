import { openEditor } from '../terminal/editor.js';
import type { FullScreen } from '../terminal/takeover.js';
import { formatCount } from '../text/count.js';
import { textWidth } from './geometry.js';
import { lineInput } from './line-input.js';
import type { Arrangement, Differences, Relisted, Source } from './source.js';
import { type Effect, itemCount, pageOf, placeOf, type State, withMessage, withPage } from './state.js';

export interface Surroundings {
  source: Source;
  screen: Pick<FullScreen, 'terminal' | 'copy' | 'stepAside' | 'interruptibly'>;
}

type Work = (state: State, surroundings: Surroundings, text: string) => Promise<State>;

const NEEDS_NO_SELECTION: Effect['type'][] = ['back', 'arrange', 'refresh'];

function arrangementOf({ page: { all, filter, forcesTable }, size }: State): Arrangement {
  return { all, filter, forcesTable, width: textWidth(size) };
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

const arrange: Work = async (state, { source }) =>
  relisted(state, await source.arrange(placeOf(state.page), arrangementOf(state)));

const WORK: Record<Effect['type'], Work> = {
  arrange,

  async open(state, { source }) {
    const { page, trail } = state;
    const { canOpen, canRun, attribute } = await source.detail(placeOf(page));
    if (canRun && attribute?.state === 'not-run') return withMessage(state, 'This getter has not run: r runs it');
    if (!canOpen) return { ...state, overlay: 'detail', scroll: 0 };
    const outline = await source.open(placeOf(page), { ...arrangementOf(state), filter: '', forcesTable: false });
    return { ...state, page: pageOf(outline, page.all), trail: [...trail, page], scroll: 0 };
  },

  async back(state, surroundings) {
    const page = state.trail.at(-1);
    if (!page) return state;
    const parent = await arrange({ ...state, page, trail: state.trail.slice(0, -1), scroll: 0 }, surroundings, '');
    await surroundings.source.close(state.page.outline.handle);
    return parent;
  },

  async refresh(state, { source }) {
    const refreshed = await source.refresh(placeOf(state.page));
    return withMessage(relisted(state, refreshed), describeDifferences(refreshed));
  },

  async goto(state, { source }, text) {
    const [, row, column] = /^(-?\d[\d,_]*)(?:\s+(\d+))?$/.exec(text) ?? [];
    if (row === undefined) throw new Error('Type an index, such as 250 or -1. In a table, a column may follow');
    const cursor = await source.locate(placeOf(state.page), Number(row.replace(/[,_]/g, '')));
    return { ...withPage(state, { cursor, column: Number(column ?? state.page.column) }), scroll: 0 };
  },

  async run(state, { source, screen }) {
    await screen.interruptibly(() => source.run(placeOf(state.page)));
    return state;
  },

  async askEdit(state, { source }) {
    const { name, literal = '', canEdit } = await source.detail(placeOf(state.page));
    if (!canEdit) throw new Error(`${name} cannot be assigned`);
    return { ...state, question: { kind: 'edit', label: `${name} = `, ...lineInput(literal, true) } };
  },

  async edit(state, { source, screen }, code) {
    await screen.interruptibly((signal) => source.edit(placeOf(state.page), code, signal));
    return withMessage(relisted(state, await source.refresh(placeOf(state.page))), `Assigned ${code}`);
  },

  async askStore(state, { source }) {
    const name = await source.suggestName(placeOf(state.page));
    return { ...state, question: { kind: 'store', label: 'Store as ', ...lineInput(name, true) } };
  },

  async store(state, { source }, name) {
    const { question } = state;
    const isStored = await source.store(placeOf(state.page), name, question?.warnedOf === name);
    if (isStored || !question) return withMessage(state, `Stored as ${name}`);
    const warned = { ...state, question: { ...question, warnedOf: name } };
    return withMessage(warned, `${name} is taken: Enter again replaces it`, true);
  },

  async copy(state, { source, screen }) {
    const { name, path } = await source.detail(placeOf(state.page));
    if (path === undefined) throw new Error(`No expression reaches ${name}: s stores it as a variable`);
    screen.copy(path);
    return withMessage(state, `Copied ${path}`);
  },

  async openEditor(state, { source, screen }) {
    const { name, location } = await source.detail(placeOf(state.page));
    if (!location) throw new Error(`No source file is known for ${name}`);
    await screen.stepAside(() => openEditor(screen.terminal, location));
    return state;
  },
};

/** Does an effect. A refusal becomes the message, and leaves any question open to be answered again. */
export async function perform(state: State, effect: Effect, surroundings: Surroundings): Promise<State> {
  const isAnswer = 'text' in effect;
  try {
    if (itemCount(state.page.outline) === 0 && !NEEDS_NO_SELECTION.includes(effect.type)) {
      return withMessage({ ...state, question: undefined }, 'Nothing is selected');
    }
    const next = await WORK[effect.type](state, surroundings, isAnswer ? effect.text : '');
    return isAnswer && next.question === state.question ? { ...next, question: undefined } : next;
  } catch (error) {
    return withMessage(state, `${(error as Error).message}${state.question ? ' · Esc cancels' : ''}`, true);
  }
}
