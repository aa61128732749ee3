import { type Expression, type MemberExpression, parseExpressionAt } from 'acorn';
import { builtIns } from '../../host.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { chainOf } from '../describe/chain.js';
import { innermostTarget } from '../inspector/containers.js';
import { attempt, callGuarded } from '../inspector/guard.js';
import { type Callable, isCallable, isObject, ownDescriptor, ownValue } from '../inspector/reflect.js';
import type { Site } from '../signatures/index.js';
import type { NamedValue, Workspace } from '../workspace.js';

const GETTER_TIMEOUT = 500;

/** What a command about code is asked about. */
export interface Target extends NamedValue {
  /** What to call it in a message. */
  label: string;
  /** Present when the expression names a member. */
  site?: Site;
  /** The member's getter, or else its setter. */
  accessor?: Callable | undefined;
}

/** The text as one expression, or undefined when it is anything else. */
export function parseWhole(text: string): Expression | undefined {
  try {
    const options = { ecmaVersion: 'latest', preserveParens: true, allowAwaitOutsideFunction: true } as const;
    const node = parseExpressionAt(text, 0, options);
    return /^\s*;?\s*$/.test(text.slice(node.end)) ? node : undefined;
  } catch {
    return undefined;
  }
}

function findSite(receiver: unknown, key: string | symbol): Site | undefined {
  const start: object = builtIns.Object(receiver);
  const holders = [start, ...chainOf(start).map(({ prototype }) => prototype)].map(innermostTarget);
  const holder = holders.find((candidate) => candidate && ownDescriptor(candidate, key));
  return holder && { key, holder, receiver };
}

/** A getter is run only to see whether it gives a function or a module, so one that fails is still documented. */
function readMember(site: Site): Pick<Target, 'value' | 'accessor'> {
  const { value, get, set } = ownDescriptor(site.holder, site.key) ?? {};
  if (!get) return { value, accessor: set };
  let reading = callGuarded(get, site.receiver, [], GETTER_TIMEOUT);
  // The user named this member, and many exports load when they are first read.
  if (reading.state === 'not-run' && reading.reason !== 'takes too long') {
    reading = attempt(() => Reflect.apply(get, site.receiver, []));
  }
  return { value: reading.state === 'value' ? reading.value : undefined, accessor: get };
}

function* memberTarget(
  text: string,
  { object, property, computed }: MemberExpression,
  workspace: Workspace,
): Steps<Target> {
  const names = { name: text, label: text };
  const [objectText = '', keyText = ''] = [object, property].map(({ start, end }) => text.slice(start, end));
  const { value: receiver } = yield* workspace.evaluate(objectText);
  if (receiver === null || receiver === undefined) throw new Refusal(`${objectText} is ${receiver}`);
  const written = computed ? (yield* workspace.evaluate(keyText)).value : keyText;
  if (isObject(written)) throw new Refusal(`${keyText} is an object, and not a member's name`);
  const key = typeof written === 'symbol' ? written : String(written);
  // People write `Map.get` for `Map.prototype.get`.
  const prototype = isCallable(receiver) ? ownValue(receiver, 'prototype') : undefined;
  const site = findSite(receiver, key) ?? (isObject(prototype) ? findSite(prototype, key) : undefined);
  if (site) return { ...readMember(site), ...names, site };
  // A proxy may answer to a name that its target lacks.
  const value: unknown = Reflect.get(builtIns.Object(receiver), key);
  if (value === undefined) throw new Refusal(`${objectText} has no member ${keyText}`);
  return { value, ...names, site: isObject(receiver) ? { key, holder: receiver, receiver } : undefined };
}

/** The value of a command's text, or the last value when that is blank. */
export function* valueTarget(text: string, workspace: Workspace): Steps<Target> {
  const subject = yield* workspace.subject(text);
  if (!subject) throw new Refusal('There is no last value yet');
  return { ...subject, label: text && !text.includes('\n') ? text : (subject.name ?? 'The value') };
}

/** The same, but for `a.b` it keeps where `b` was found, which declarations are matched by. */
export function targetOf(text: string, workspace: Workspace): Steps<Target> {
  const whole = parseWhole(text);
  const node = whole?.type === 'ChainExpression' ? whole.expression : whole;
  const isMember = node?.type === 'MemberExpression' && node.property.type !== 'PrivateIdentifier';
  return isMember ? memberTarget(text, node, workspace) : valueTarget(text, workspace);
}

/** The nearest class of a value that is not itself a function. Plain objects have none. */
export function classOf(value: unknown): Callable | undefined {
  if (value === null || value === undefined) return undefined;
  const chain = chainOf(builtIns.Object(value));
  const own = isObject(value) ? ownValue(value, 'constructor') : undefined;
  if (isCallable(own) && ownValue(own, 'prototype') === value) return own;
  return chain.find(({ type, name }) => type && name !== 'Object')?.type;
}
