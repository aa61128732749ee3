import type { Arrangement } from '../../protocol/pages.js';
import type { Preferences } from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import { previewOf, viewOf } from '../describe/index.js';
import { listOf } from '../describe/slots.js';
import type { Slot, View } from '../describe/view.js';
import type { Scope, Variable } from '../evaluate/scope.js';
import type { Reading } from '../inspector/guard.js';
import type { Workspace } from '../workspace.js';

/** Something to open: how to read it, and how the user would name it. */
export interface Target {
  name: string;
  /** The expression that gives it. */
  path: string | undefined;
  /** True while each reading evaluates the path again, and so follows a variable to its new value. */
  isFollowed: boolean;
  /** What gave the view that it was found in, such as `toArray()`. It may then be a copy. */
  viewSource?: string;
  read(arrangement: Arrangement): View;
}

const PEEK_TIMEOUT = 100;
/** Of a value that describes itself. */
const ITEMS_OF_A_CONTAINER = 1_000;

export function peekAt({ scope }: Workspace, path: string): Reading {
  return scope.peek(path, PEEK_TIMEOUT);
}

/** A path that the guard refuses, or that throws, leaves the target with the last value that it gave. */
export function valueTarget(workspace: Workspace, names: Omit<Target, 'read'>, first: unknown): Target {
  let value = first;
  const target: Target = {
    ...names,
    read({ all, forcesTable }) {
      const { preferences } = workspace;
      const reading = names.isFollowed && names.path ? peekAt(workspace, names.path) : undefined;
      target.isFollowed = reading?.state === 'value';
      if (reading?.state === 'value') value = reading.value;
      return viewOf(value, {
        fold: all ? 'none' : 'shared',
        preferences: { ...preferences, mostItems: ITEMS_OF_A_CONTAINER },
        forceGrid: forcesTable,
      });
    },
  };
  return target;
}

function variableSlot({ name, reading }: Variable, preferences: Preferences): Slot {
  const unread = reading.state === 'uninitialized' ? '(not initialised)' : '(not read)';
  return {
    name,
    owner: null,
    flags: [],
    read: () => reading,
    preview: (width) => (reading.state === 'value' ? previewOf(reading.value, width, preferences) : unread),
    pathFrom: () => name,
  };
}

function workspaceView(scope: Scope, preferences: Preferences): View {
  const variables = scope.variables();
  return {
    value: variables,
    kind: 'workspace',
    type: 'Workspace',
    summary: countOf(variables.length, 'variable'),
    chain: [],
    attributes: listOf(variables.map((variable) => variableSlot(variable, preferences))),
    methods: listOf([]),
    internals: () => listOf([]),
    folded: [],
    notes: [],
    renewBudget() {},
  };
}

/** The user's variables, as if they were the attributes of one value. */
export function variablesTarget({ scope, preferences }: Workspace): Target {
  return { name: 'workspace', path: '', isFollowed: false, read: () => workspaceView(scope, preferences) };
}
