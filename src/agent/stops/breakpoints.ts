import { Refusal, type Steps } from '../../protocol/steps.js';
import type { Breakpoint, Notice, Shown, StopReason } from '../../protocol/stops.js';
import { fileOfUrl } from '../../text/path.js';
import { typeOf } from '../describe/chain.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { engineComplaint, parseJavaScript } from '../evaluate/parse.js';
import { renamedAt } from '../frames/renamed.js';
import { bridgeTo } from '../inspector/bridge.js';
import { breakAt, breakOnCall, removeBreakpoints } from '../inspector/control.js';
import { functionPosition } from '../inspector/functions.js';
import { attempt } from '../inspector/guard.js';
import { type Pause, reachSlotFrom, safeRead, slotName } from '../inspector/pauses.js';
import { type Callable, findDescriptor, isCallable, isObject } from '../inspector/reflect.js';
import { knownScripts, type Script, type ScriptPosition } from '../inspector/scripts.js';
import { originalLocation } from '../signatures/frames.js';
import type { Workspace } from '../workspace.js';
import { shownOf } from './report.js';
import { compiledPoint, isLocalAt, leavesFunction, moduleNamesAt } from './scripts.js';

interface Entry extends Breakpoint {
  /** V8's ids: one for each script that it is bound in. */
  bindings: string[];
  /** What its condition threw at the latest hit. */
  fault?: string;
}

const LOG_WIDTH = 400;

/** `a.b` and `a[b]` as the code of the object and of the key. */
function memberIn(expression: string): [string, string] | undefined {
  const parsed = parseJavaScript(expression);
  const statement = parsed.state === 'ok' ? parsed.program.body[0] : undefined;
  const node = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (node?.type !== 'MemberExpression' || node.property.type === 'PrivateIdentifier') return undefined;
  const key = expression.slice(node.property.start, node.property.end);
  return [expression.slice(node.object.start, node.object.end), node.computed ? key : JSON.stringify(key)];
}

/** The function that an expression gives. For an accessor that is its setter, or else its getter. */
function* functionOf(expression: string, workspace: Workspace): Steps<Callable> {
  const member = memberIn(expression);
  let found: unknown;
  if (member) {
    const [holder, key] = (yield* workspace.evaluate(`[(${member[0]}), (${member[1]})]`)).value as [unknown, string];
    const descriptor = isObject(holder) ? findDescriptor(holder, key) : undefined;
    found = descriptor?.set ?? descriptor?.get ?? descriptor?.value;
  }
  found ??= (yield* workspace.evaluate(expression)).value;
  if (isCallable(found)) return found;
  throw new Refusal(`:break takes a line, a function or an accessor, and ${expression} is this ${typeOf(found)}.`);
}

/** A `with` clause under which `code` can safely read a module's imports and exports, also if a compiler renamed them. */
function withModuleNames(code: string, position: ScriptPosition): string {
  const isUsed = (name: string): boolean => code.includes(name) && !isLocalAt(position, name);
  const own = moduleNamesAt(position)
    .filter(isUsed)
    .map((name) => `get ${name}() { return ${safeRead(name)} }, set ${name}(${name}_) { ${name} = ${name}_ }`);
  const renamed = renamedAt(position)
    .filter(({ name }) => isUsed(name))
    .map(({ name, holder, key }) => `get ${name}() { return ${holder}${key ? `.${key}` : ''} }`);
  const accessors = [...own, ...renamed];
  return accessors.length > 0 ? `with ({ __proto__: null, ${accessors} }) ` : '';
}

/** The breakpoints of one thread. */
export class Breakpoints {
  readonly #entries = new Map<number, Entry>();
  readonly #workspace: Workspace;
  readonly #tell: (notice: Notice) => void;

  constructor(workspace: Workspace, tell: (notice: Notice) => void) {
    this.#workspace = workspace;
    this.#tell = tell;
    bridgeTo().slot.isStop = this.#isStop;
  }

  *add(breakpoint: Breakpoint): Steps<void> {
    const { id, place, condition, log } = breakpoint;
    for (const code of [condition, log]) {
      // A private name is valid only where the breakpoint is.
      const complaint = code && engineComplaint(`() => (${code.replaceAll('.#', '.')}\n)`);
      if (complaint) throw new Refusal(`${code} is not a JavaScript expression: ${complaint}.`);
    }
    const entry: Entry = { ...breakpoint, bindings: [] };
    if ('expression' in place) this.#bindTo(entry, yield* functionOf(place.expression, this.#workspace));
    else for (const script of knownScripts()) this.#bindIn(entry, script);
    this.#entries.set(id, entry);
  }

  remove(id: number): void {
    removeBreakpoints(this.#entries.get(id)?.bindings ?? []);
    this.#entries.delete(id);
  }

  clear(): void {
    for (const id of this.#entries.keys()) this.remove(id);
    bridgeTo().slot.isStop = undefined;
  }

  /** Call this as a script is compiled, which is before any of it runs. */
  bindAllIn(script: Script): void {
    for (const entry of this.#entries.values()) this.#bindIn(entry, script);
  }

  reasonFor({ hitBreakpoints, frames }: Pause): StopReason | undefined {
    const entry = [...this.#entries.values()].find(({ bindings }) =>
      bindings.some((id) => hitBreakpoints.includes(id)),
    );
    // Node and objscope call built-in functions too.
    const caller = entry && frames.find(({ file }) => file !== '' && !file.startsWith('node:'));
    return entry && isUsersFile(caller?.file ?? '')
      ? { kind: 'breakpoint', id: entry.id, fault: entry.fault }
      : undefined;
  }

  /** V8 runs this itself at each hit, which costs far less than a pause and leaves a step under way alone. */
  #conditionOf({ id, condition, log }: Entry, position: ScriptPosition | undefined): string | undefined {
    if (condition === undefined && log === undefined) return undefined;
    reachSlotFrom(position?.script.contextId);
    const call = `${slotName()}.isStop(${id}, () => (${condition ?? true}\n), () => (${log ?? 0}\n))`;
    return position ? withModuleNames(call, position) + call : call;
  }

  readonly #isStop = (id: number, condition: () => unknown, log: () => unknown): boolean => {
    const entry = this.#entries.get(id);
    const holds = attempt(condition);
    if (!entry || (holds.state === 'value' && !holds.value)) return false;
    const show = (reading: typeof holds): Shown => shownOf(reading, LOG_WIDTH, this.#workspace.preferences);
    entry.fault = holds.state === 'threw' ? show(holds).text : undefined;
    if (entry.log === undefined) return true;
    this.#tell({ kind: 'log', id, shown: show(entry.fault ? holds : attempt(log)) });
    return false;
  };

  #bindIn(entry: Entry, script: Script): void {
    const { place } = entry;
    const point = 'file' in place && compiledPoint(script, place.file, place.line);
    if (!point) return;
    const asked = { script, line: point.lineNumber, column: point.columnNumber ?? 0 };
    const bound = breakAt(script, point, this.#conditionOf(entry, asked));
    if (!bound) return;
    const { lineNumber, columnNumber = 0 } = bound.point;
    // V8 drops a function that nothing refers to, and moves its breakpoints to whatever follows it.
    if (lineNumber > asked.line && leavesFunction(asked, { script, line: lineNumber, column: columnNumber })) {
      removeBreakpoints([bound.id]);
      return;
    }
    if (entry.bindings.push(bound.id) > 1) return;
    const location = originalLocation(fileOfUrl(script.url), lineNumber + 1, columnNumber + 1);
    this.#tell({ kind: 'bound', id: entry.id, location });
  }

  #bindTo(entry: Entry, fn: Callable): void {
    const id = breakOnCall(fn, this.#conditionOf(entry, functionPosition(fn)));
    if (!id) throw new Refusal('V8 cannot stop at that function, or it has a breakpoint already.');
    entry.bindings.push(id);
    this.#tell({ kind: 'bound', id: entry.id });
  }
}
