import { lineInput } from './line-input.js';
import { moveBy, moveBySection, moveToColumn, moveToFirst, moveToLast, pageBy, scrollBy } from './moves.js';
import {
  currentSection,
  type Effect,
  placeSections,
  type Question,
  type State,
  type Step,
  showsTable,
  withMessage,
  withPage,
} from './state.js';

interface Binding {
  keys: string[];
  help: string;
  /** Where the binding holds. The first that holds is taken. */
  when?(state: State): boolean;
  press(state: State): Step;
}

const inList = ({ overlay }: State): boolean => !overlay;
const inTable = (state: State): boolean => inList(state) && showsTable(state.page);
const outsideHelp = ({ overlay }: State): boolean => overlay !== 'help';

function perform(type: Exclude<Effect, { text: string }>['type']): Binding['press'] {
  return (state) => ({ ...state, effect: { type } });
}

function ask(state: State, kind: Question['kind'], label: string, text = ''): State {
  return { ...state, question: { kind, label, ...lineInput(text) } };
}

function toggle(state: State, overlay: State['overlay']): State {
  return { ...state, overlay: state.overlay === overlay ? undefined : overlay, scroll: 0 };
}

export function setFilter(state: State, filter: string): Step {
  return { ...withPage(state, { filter }), scroll: 0, effect: { type: 'arrange' } };
}

function back(state: State): Step {
  if (state.overlay) return toggle(state, state.overlay);
  return state.trail.length > 0 ? { ...state, effect: { type: 'back' } } : state;
}

function cancel(state: State): Step {
  if (state.overlay) return back(state);
  return state.page.filter ? setFilter(state, '') : { ...state, isDone: true };
}

function interrupt(state: State): Step {
  return state.page.outline.progress === undefined ? { ...state, isDone: true } : setFilter(state, '');
}

function toggleTable(state: State): Step {
  const { page } = state;
  if (showsTable(page)) return withPage(state, { prefersTable: false });
  const entries = placeSections(page.outline).find(({ kind }) => kind === 'entries');
  if (!entries) return withMessage(state, 'Only entries make a table');
  const cursor = currentSection(page)?.kind === 'entries' ? page.cursor : entries.start;
  const forcesTable = page.forcesTable || !page.outline.grid;
  return perform('arrange')(withPage(state, { prefersTable: true, forcesTable, cursor }));
}

/** Every key, under the headings of the help. */
export const KEYMAP: { heading: string; bindings: Binding[] }[] = [
  {
    heading: 'Move',
    bindings: [
      { keys: ['down', 'j'], help: 'Next member', press: (state) => moveBy(state, 1) },
      { keys: ['up', 'k'], help: 'Previous member', press: (state) => moveBy(state, -1) },
      { keys: ['right', 'l', 'enter'], help: 'Open the selection', when: inList, press: perform('open') },
      { keys: ['left', 'h', 'backspace'], help: 'Go back', press: back },
      { keys: ['pagedown', ' ', 'ctrl-f'], help: 'Down a page', press: (state) => pageBy(state, 1) },
      { keys: ['pageup', 'b', 'ctrl-b'], help: 'Up a page', press: (state) => pageBy(state, -1) },
      { keys: ['ctrl-d'], help: 'Down half a page', press: (state) => pageBy(state, 0.5) },
      { keys: ['ctrl-u'], help: 'Up half a page', press: (state) => pageBy(state, -0.5) },
      { keys: ['g', 'home'], help: 'First member', press: moveToFirst },
      { keys: ['G', 'end'], help: 'Last entry, then last member', press: moveToLast },
      { keys: ['tab'], help: 'Next section', when: inList, press: (state) => moveBySection(state, 1) },
      { keys: ['shift-tab'], help: 'Previous section', when: inList, press: (state) => moveBySection(state, -1) },
      { keys: [':'], help: 'Go to an index', when: inList, press: (state) => ask(state, 'goto', ':') },
    ],
  },
  {
    heading: 'Look',
    bindings: [
      {
        keys: ['/'],
        help: 'Filter by name or value',
        when: inList,
        press: (state) => ask(state, 'filter', '/', state.page.filter),
      },
      {
        keys: ['a'],
        help: 'Show all, or fold again',
        when: inList,
        press: (state) => perform('arrange')(withPage(state, { all: !state.page.all })),
      },
      { keys: ['t'], help: 'Switch between table and list', when: inList, press: toggleTable },
      { keys: ['J'], help: 'Scroll the detail down', press: (state) => scrollBy(state, 3) },
      { keys: ['K'], help: 'Scroll the detail up', press: (state) => scrollBy(state, -3) },
      { keys: ['z'], help: 'Zoom the detail in or out', press: (state) => toggle(state, 'detail') },
      { keys: ['R'], help: 'Refresh: * changed, + added', when: outsideHelp, press: perform('refresh') },
    ],
  },
  {
    heading: 'Act',
    bindings: [
      { keys: ['r'], help: 'Run this getter', when: outsideHelp, press: perform('run') },
      { keys: ['e'], help: 'Edit with an expression', when: outsideHelp, press: perform('askEdit') },
      { keys: ['s'], help: 'Store as a variable', when: outsideHelp, press: perform('askStore') },
      { keys: ['y'], help: 'Copy the path', when: outsideHelp, press: perform('copy') },
      { keys: ['o'], help: 'Open the source in $EDITOR', when: outsideHelp, press: perform('openEditor') },
    ],
  },
  {
    heading: 'In a table',
    bindings: [
      {
        keys: ['right', 'l'],
        help: 'Next column',
        when: inTable,
        press: (state) => moveToColumn(state, state.page.column + 1),
      },
      {
        keys: ['left', 'h'],
        help: 'Previous column, whole row, back',
        when: (state) => inTable(state) && state.page.column >= 0,
        press: (state) => moveToColumn(state, state.page.column - 1),
      },
      { keys: ['0', '^'], help: 'First column', when: inTable, press: (state) => moveToColumn(state, 0) },
      { keys: ['$'], help: 'Last column', when: inTable, press: (state) => moveToColumn(state, Infinity) },
    ],
  },
  {
    heading: 'Leave',
    bindings: [
      { keys: ['?'], help: 'Show or hide the keys', press: (state) => toggle(state, 'help') },
      { keys: ['escape'], help: 'Cancel, or else quit', press: cancel },
      {
        keys: ['q'],
        help: 'Hide the keys, or else quit',
        press: (state) => (state.overlay === 'help' ? back(state) : { ...state, isDone: true }),
      },
      { keys: ['ctrl-c'], help: 'Stop a search, or else quit', press: interrupt },
    ],
  },
];

/** Later groups are the more specific, so they are asked first. */
const BINDINGS = KEYMAP.toReversed().flatMap(({ bindings }) => bindings);

export function bindingFor(state: State, key: string): Binding | undefined {
  return BINDINGS.find(({ keys, when }) => keys.includes(key) && (when?.(state) ?? true));
}
