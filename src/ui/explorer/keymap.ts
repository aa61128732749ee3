import { glyphs, type Row, span } from '../../text/row.js';
import { padEnd, widthOf, wrap } from '../../text/width.js';
import { lineInput } from './line-input.js';
import { moveBy, moveBySection, moveToColumn, moveToFirst, moveToLast, pageBy, scrollBy } from './moves.js';
import { type Effect, type Question, type State, showsTable, WATCH_MS, withMessage, withPage } from './state.js';

export interface Binding {
  keys: string[];
  /** Stands for the keys in the help. */
  label?: string;
  help: string;
  /** Where the binding holds. The first that holds is taken. */
  when?(state: State): boolean;
  press(state: State, key: string): State;
}

export const RUNNING = 'Running: Ctrl-C stops it';

const DEEPEST = 100;

const inList = ({ overlay }: State): boolean => !overlay;
const inTable = (state: State): boolean => inList(state) && showsTable(state.page);
const outsideHelp = ({ overlay }: State): boolean => overlay !== 'help';

/** A binding that needs the value, and so only asks for an effect. */
function requesting(effect: Effect): (state: State) => State {
  return (state) => ({ ...state, effect });
}

function ask(state: State, kind: Question['kind'], label: string, text = ''): State {
  return { ...state, question: { kind, label, ...lineInput(text) } };
}

function toggle(state: State, overlay: State['overlay']): State {
  return { ...state, overlay: state.overlay === overlay ? undefined : overlay, types: undefined, scroll: 0 };
}

export function setFilter(state: State, filter: string): State {
  return { ...withPage(state, { filter }), scroll: 0, effect: { type: 'arrange' } };
}

function back(state: State): State {
  const { types = [] } = state;
  if (types.length > 1) return { ...state, types: types.slice(0, -1), scroll: 0 };
  if (state.overlay) return toggle(state, state.overlay);
  return state.trail.length > 0 ? { ...state, effect: { type: 'back' } } : state;
}

function cancel(state: State): State {
  if (state.overlay) return back(state);
  if (state.page.filter) return setFilter(state, '');
  return state.page.where ? { ...state, effect: { type: 'where', text: '' } } : { ...state, isDone: true };
}

function interrupt(state: State): State {
  return state.page.outline.progress === undefined ? { ...state, isDone: true } : setFilter(state, '');
}

function toggleTable(state: State): State {
  return showsTable(state.page)
    ? withPage(state, { prefersTable: false })
    : { ...state, effect: { type: 'showTable' } };
}

function toggleAll(state: State): State {
  return { ...withPage(state, { all: !state.page.all }), effect: { type: 'arrange' } };
}

function runGetter(state: State): State {
  return { ...withMessage(state, RUNNING), effect: { type: 'run' } };
}

function toggleWatch(state: State): State {
  return { ...state, watchMs: state.watchMs ? undefined : WATCH_MS };
}

function unfolding(depth: number, isWhole = false): (state: State) => State {
  return requesting({ type: 'unfold', depth, isWhole });
}

/** Every key, under the headings of the help. */
export const KEYMAP: { heading: string; bindings: Binding[] }[] = [
  {
    heading: 'Move',
    bindings: [
      { keys: ['down', 'j'], help: 'Next member', press: (state) => moveBy(state, 1) },
      { keys: ['up', 'k'], help: 'Previous member', press: (state) => moveBy(state, -1) },
      { keys: ['right', 'l', 'enter'], help: 'Open the selection', when: inList, press: requesting({ type: 'open' }) },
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
      { keys: ['a'], help: 'Show all, or fold again', when: inList, press: toggleAll },
      { keys: ['t'], help: 'Switch between table and list', when: inList, press: toggleTable },
      { keys: ['J'], help: 'Scroll the detail down', press: (state) => scrollBy(state, 3) },
      { keys: ['K'], help: 'Scroll the detail up', press: (state) => scrollBy(state, -3) },
      { keys: ['z'], help: 'Zoom the detail in or out', press: (state) => toggle(state, 'detail') },
      {
        keys: ['T'],
        help: 'Open a type named in the detail',
        when: outsideHelp,
        press: requesting({ type: 'askType' }),
      },
      { keys: ['R'], help: 'Refresh: * changed, + added', when: outsideHelp, press: requesting({ type: 'refresh' }) },
      { keys: ['W'], help: 'Watch for changes, or stop', when: outsideHelp, press: toggleWatch },
    ],
  },
  {
    heading: 'The tree',
    bindings: [
      { keys: ['+', '='], help: 'Open in place', when: inList, press: unfolding(1) },
      { keys: ['-'], help: 'Fold this, or what it is in', when: inList, press: unfolding(0) },
      {
        keys: [...'123456789'],
        label: '1-9',
        help: 'Open in place to that depth',
        when: inList,
        press: (state, key) => unfolding(Number(key))(state),
      },
      { keys: ['E'], help: 'Expand every member', when: inList, press: unfolding(DEEPEST, true) },
      { keys: ['C'], help: 'Fold every member', when: inList, press: unfolding(0, true) },
      { keys: ['f'], help: 'Find in the whole value', when: inList, press: (state) => ask(state, 'find', 'Find ') },
      { keys: ['n'], help: 'Next match', when: inList, press: requesting({ type: 'findNext', direction: 1 }) },
      { keys: ['N'], help: 'Previous match', when: inList, press: requesting({ type: 'findNext', direction: -1 }) },
    ],
  },
  {
    heading: 'Act',
    bindings: [
      { keys: ['r'], help: 'Run this getter', when: outsideHelp, press: runGetter },
      { keys: ['e'], help: 'Edit with an expression', when: outsideHelp, press: requesting({ type: 'askEdit' }) },
      { keys: ['s'], help: 'Store as a variable', when: outsideHelp, press: requesting({ type: 'askStore' }) },
      { keys: ['y'], help: 'Copy the path', when: outsideHelp, press: requesting({ type: 'copy' }) },
      { keys: ['o'], help: 'Open the source in $EDITOR', when: outsideHelp, press: requesting({ type: 'openEditor' }) },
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
      {
        keys: ['p'],
        help: 'Pin the first column, or free it',
        when: inTable,
        press: (state) => withPage(state, { pinsFirst: !state.page.pinsFirst }),
      },
      {
        keys: ['['],
        help: 'Sort upwards, or unsort',
        when: inTable,
        press: requesting({ type: 'sort', isDescending: false }),
      },
      {
        keys: [']'],
        help: 'Sort downwards, or unsort',
        when: inTable,
        press: requesting({ type: 'sort', isDescending: true }),
      },
      {
        keys: ['w'],
        help: 'Rows where an expression holds',
        when: inList,
        press: (state) => ask(state, 'where', 'Rows where ', state.page.where),
      },
      { keys: ['#'], help: 'Summarise the column', when: inTable, press: requesting({ type: 'summarise' }) },
      { keys: ['S'], help: 'Store the rows that are shown', when: inList, press: requesting({ type: 'askStoreRows' }) },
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

const KEY_LABELS: Record<string, string> = {
  up: '↑',
  down: '↓',
  left: '←',
  right: '→',
  ' ': 'Space',
  escape: 'Esc',
  pageup: 'PgUp',
  pagedown: 'PgDn',
};

/** A key as it is printed on a keyboard. */
function keyLabel(key: string): string {
  return KEY_LABELS[key] ?? (key.length > 1 ? key.replace(/\b\w/g, (letter) => letter.toUpperCase()) : key);
}

export function keyLabels({ keys, label }: Binding): string[] {
  return label ? [label] : keys.map(keyLabel);
}

function groupRows({ heading, bindings }: (typeof KEYMAP)[number]): Row[] {
  const labels = bindings.map((binding) => keyLabels(binding).join(' '));
  const width = Math.max(...labels.map(({ length }) => length));
  const rows = bindings.map(({ help }, index) => [glyphs(` ${labels[index]?.padEnd(width)}  `, 'type'), span(help)]);
  return [[span(heading, 'heading')], ...rows, []];
}

/** The keymap, in two columns where they fit. */
export function helpRows(width: number): Row[] {
  const groups = KEYMAP.map(groupRows);
  const [left, right]: [Row[], Row[]] = [[], []];
  for (const group of groups) (left.length <= right.length ? left : right).push(...group);
  const [leftWidth = 0, rightWidth = 0] = [left, right].map((rows) => Math.max(...rows.map(widthOf)));
  if (leftWidth + rightWidth + 2 > width) return groups.flat().flatMap((row) => wrap(row, width, 4));
  return Array.from({ length: Math.max(left.length, right.length) - 1 }, (_, y) => [
    ...padEnd(left[y] ?? [], leftWidth + 2),
    ...(right[y] ?? []),
  ]);
}
