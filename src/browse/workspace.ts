import { previewOf } from '../describe/index.js';
import { listOf } from '../describe/slots.js';
import type { Slot, View } from '../describe/view.js';
import type { Scope, Variable } from '../evaluate/scope.js';
import { countOf } from '../text/count.js';
import type { Target } from './opened.js';

function variableSlot({ name, reading }: Variable, showsPrivate: boolean): Slot {
  const unread = reading.state === 'uninitialized' ? '(not initialised)' : '(not read)';
  return {
    name,
    owner: null,
    flags: [],
    read: () => reading,
    preview: (width) => (reading.state === 'value' ? previewOf(reading.value, width, showsPrivate) : unread),
    pathFrom: () => name,
  };
}

function workspaceView(scope: Scope, showsPrivate: boolean): View {
  const variables = scope.variables();
  return {
    value: variables,
    kind: 'workspace',
    type: 'Workspace',
    summary: countOf(variables.length, 'variable'),
    size: undefined,
    file: undefined,
    callable: undefined,
    chain: [],
    entries: undefined,
    attributes: listOf(variables.map((variable) => variableSlot(variable, showsPrivate))),
    methods: listOf([]),
    internals: () => listOf([]),
    grid: undefined,
    text: undefined,
    folded: [],
    notes: [],
    renewBudget() {},
  };
}

/** The user's variables, as if they were the attributes of one value. */
export function workspaceTarget(scope: Scope, showsPrivate = true): Target {
  return { name: 'workspace', path: '', read: () => workspaceView(scope, showsPrivate) };
}
