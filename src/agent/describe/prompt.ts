import { inspect } from 'node:util';
import type { Steps } from '../../protocol/steps.js';
import {
  type Brief,
  type BriefRequest,
  METHOD_ROWS,
  type PanelReport,
  type Preferences,
  ROWS_BESIDE_A_VIEW,
} from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import { innermostTarget, promiseParts } from '../inspector/containers.js';
import { findMethod, isObject, ownDescriptor, ownValue } from '../inspector/reflect.js';
import { withDeclarations } from '../signatures/index.js';
import { briefView } from './brief.js';
import { isBuiltIn } from './chain.js';
import { type Inspection, type InspectionOptions, packageNameOf } from './inspection.js';
import { withLazyMethods } from './lazy-methods.js';
import { viewOf } from './open.js';
import { isApi, panelReport } from './panel.js';
import { inspectionOf, summaryOf, wholePreview } from './preview.js';
import { FULL_LIMITS, type Limits } from './report.js';
import { SOURCES } from './self-view.js';
import { PREVIEW_WIDTH } from './slots.js';
import type { View } from './view.js';
import { literalRows } from './viewers/primitive.js';
import { viewerFor } from './viewers/table.js';

// What the prompt shows after Enter: a line where that says it all, and otherwise a panel that fits the window.

const LONGEST_LINE = 10_000;
/** As in `node`, a shorter string stays on one line even when it has line ends. */
const LONGEST_UNSPLIT_STRING = 74;
/** For a user who has told util.inspect to show more than it does by default. */
const ROWS_BEYOND_THE_WINDOW = 10_000;
const MOST_ENTRIES = 20_000;
/** Kinds that would say nothing without their internals. */
const KNOWN_BY_INTERNALS = new Set(['promise', 'generator', 'weak-ref', 'boxed']);
const PLAIN_KINDS = new Set([
  'object',
  'array',
  'typed-array',
  'bytes',
  'map',
  'set',
  'date',
  'regexp',
  'boxed',
  'promise',
]);
const NODES_LIMITS = { depth: 2, maxArrayLength: 100, maxStringLength: 10_000 };

/** What the user has changed in `util.inspect.replDefaults`. */
function replDefaults(): Partial<InspectionOptions> {
  const defaults: unknown = ownDescriptor(inspect, 'replDefaults') && inspect.replDefaults;
  if (!isObject(defaults)) return {};
  const limits = Object.entries(NODES_LIMITS).flatMap(([name, stock]) => {
    const limit = ownValue(defaults, name) === null ? Infinity : ownValue(defaults, name);
    return typeof limit === 'number' && limit >= 0 && limit !== stock ? [[name, Math.floor(limit)]] : [];
  });
  return {
    ...Object.fromEntries(limits),
    numericSeparator: ownValue(defaults, 'numericSeparator') === true,
    customInspect: ownValue(defaults, 'customInspect') !== false,
  };
}

function linesOfPrimitive(value: unknown, inspection: Inspection): string[] {
  const { maxStringLength } = inspection.options;
  if (typeof value !== 'string') return [summaryOf(inspection, LONGEST_LINE)];
  const start = value.slice(0, maxStringLength ?? LONGEST_LINE);
  if (start.length <= LONGEST_UNSPLIT_STRING || !start.slice(0, -1).includes('\n'))
    return [summaryOf(inspection, maxStringLength === undefined ? LONGEST_LINE : Infinity)];
  const rest = value.length - start.length;
  const { rows } = literalRows(start, Infinity, Infinity);
  return rest > 0 ? [...rows, `… ${countOf(rest, 'more character')}`] : rows;
}

/** Whether a preview would say all there is to say: the value has no class, methods or accessors of its own. */
function isPlain({ value, chain, attributes, entries, methods, grid, selfView }: View): boolean {
  if (selfView?.source === SOURCES.language) return selfView.text !== undefined;
  const target = innermostTarget(value as object);
  const kind = target && viewerFor(target).kind;
  // A timer is the by-product of a call that was made for its effect.
  if (kind === 'timer') return true;
  if (!kind || !PLAIN_KINDS.has(kind) || grid || methods.total > 0 || !chain.every(isBuiltIn)) return false;
  if (attributes.total > PREVIEW_WIDTH || selfView?.text?.includes('\n')) return false;
  // A proxy of nothing is an API, whose declarations may list its methods.
  if (target !== value && !entries && attributes.total === 0) return false;
  const showsKeys = kind === 'object' || kind === 'array';
  return attributes.slice(0, Infinity).every(({ flags, name }) => {
    const isHidden = flags.includes('non-enumerable');
    return showsKeys
      ? !isHidden && !flags.includes('get') && !flags.includes('set')
      : isHidden && (name === 'lastIndex' || name === 'length');
  });
}

function adviceToAwait(value: object, name: string): string | undefined {
  const isPromise = viewerFor(value).kind === 'promise';
  const isWaiting = isPromise ? promiseParts(value)?.state === 'pending' : findMethod(value, 'then') !== undefined;
  return isWaiting ? `${isPromise ? '' : 'it has a then method: '}await ${name} gives its result` : undefined;
}

/** As many entries as could stand in the room, judging by the first. */
function entriesFitting({ entries, grid }: View, width: number, height: number): number {
  const [first] = entries?.slice(0, 1) ?? [];
  if (!first || grid) return height;
  const cells = first.preview(width).length + 2 + (first.name === '0' ? 0 : first.name.length);
  return height * Math.max(1, Math.floor(width / cells));
}

function limitsFor(view: View, width: number, height: number, { maxArrayLength }: InspectionOptions): Limits {
  // A revoked proxy has nothing else to show.
  const hasInternals = KNOWN_BY_INTERNALS.has(view.kind) || view.chain.length === 0;
  const internals = hasInternals ? Math.min(height, FULL_LIMITS.internals) : 0;
  const wanted = Math.min(maxArrayLength ?? FULL_LIMITS.entries, MOST_ENTRIES);
  if (height >= ROWS_BEYOND_THE_WINDOW) return { ...FULL_LIMITS, entries: wanted, internals, width };
  const entries = Math.min(entriesFitting(view, width, height), maxArrayLength ?? Infinity);
  // An instance's may be getters, each of which takes a guarded call.
  const attributes = Math.min(FULL_LIMITS.attributes, height * (view.methods.total > 0 ? 4 : 12));
  return { ...FULL_LIMITS, entries, attributes, columns: Math.ceil(width / 3), text: height, internals, width };
}

function fittedReport(
  view: View,
  inspection: Inspection,
  width: number,
  height: number,
  patience?: number,
): Steps<PanelReport> {
  const limits = limitsFor(view, width, height, inspection.options);
  const most = view.selfView ? ROWS_BESIDE_A_VIEW.methods : METHOD_ROWS;
  const methodRows = isApi(view) || height === Infinity ? height : Math.min(height, most);
  const showsSignatures = isApi(view) || (view.methods.total > 0 && !view.selfView);
  return withDeclarations((reader) => {
    const room = { height, methodRows };
    const brief = briefView(withLazyMethods(view, reader), room, reader, inspection.options.isUnguarded);
    const report = panelReport(brief.view, reader, limits, height, inspection);
    const hasUnreadGetters = !view.selfView && report.attributes.some(({ state }) => state === 'not-run');
    const lack = showsSignatures ? 'signatures come from the source' : hasUnreadGetters && 'getters may be methods';
    const isLoading = reader.isLoading && patience !== undefined && lack;
    const notes = isLoading ? [...report.notes, `types are loading, so some ${lack}`] : report.notes;
    return { ...report, notes, methodNames: brief.methodNames };
  }, patience);
}

/** The package of the first function that ran with no guard, which is the value's hook if it has one, or of its class. */
function packageShown({ chain }: View, { ranUnguarded }: Inspection): string | undefined {
  for (const fn of [...ranUnguarded, ...chain.flatMap(({ type }) => type ?? [])]) {
    const name = packageNameOf(fn);
    if (name) return name;
  }
  return undefined;
}

export function* briefOf(value: unknown, name: string, request: BriefRequest, preferences: Preferences): Steps<Brief> {
  const { display, isUnguarded, patience, columns, width = Infinity } = request;
  const options = {
    ...preferences,
    ...replDefaults(),
    isUnguarded,
    readsNestedGetters: true,
    isBare: display === 'auto',
  };
  const inspection = inspectionOf(value, options);
  if (!isObject(value)) return { lines: linesOfPrimitive(value, inspection), notes: [] };
  if (display === 'line') return { lines: [summaryOf(inspection, columns ?? LONGEST_LINE)], notes: [], width: columns };

  const view = viewOf(value, { fold: 'builtin' }, inspection);
  const origin = (): Pick<Brief, 'package'> => (isUnguarded ? { package: packageShown(view, inspection) } : {});
  const advice = adviceToAwait(value, name);
  if (advice) inspection.note(advice);
  const line = display === 'auto' && isPlain(view) && wholePreview(value, columns ?? PREVIEW_WIDTH, inspection);
  // `Proxy(…)` says what the note on a proxy would.
  if (line) return { lines: [line], notes: view.notes.filter((note) => !note.includes("target's")), ...origin() };

  const wantsMore =
    (options.depth ?? 0) > NODES_LIMITS.depth || (options.maxArrayLength ?? 0) > NODES_LIMITS.maxArrayLength;
  const height = request.height === undefined ? Infinity : wantsMore ? ROWS_BEYOND_THE_WINDOW : request.height;
  const report = yield* fittedReport(view, inspection, width, height, patience);
  return { report, height: height === Infinity ? undefined : height, ...origin() };
}
