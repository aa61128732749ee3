import { types } from 'node:util';
import type { Signature } from '../../protocol/report.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { escapeControls, isIdentifierName, quote } from '../../text/escape.js';
import { chainOf, isShared } from '../describe/chain.js';
import type { Scope } from '../evaluate/scope.js';
import { innermostTarget } from '../inspector/containers.js';
import {
  type Callable,
  functionName,
  isCallable,
  isObject,
  ownDescriptor,
  ownKeys,
  ownValue,
} from '../inspector/reflect.js';
import { type SignatureReader, withDeclarations } from '../signatures/index.js';
import { nameOfKey } from '../signatures/overload.js';
import { constructingBase } from '../signatures/unwrap.js';
import type { NamedValue, Workspace } from '../workspace.js';
import { forwarding } from './stub-parameters.js';
import { classOf, parseWhole, valueTarget } from './target.js';

const PEEK_TIMEOUT = 100;

/** A key as a class writes it, and as `super` reads it. Undefined for a symbol that no code can name. */
function spell(key: string | symbol): { name: string; access: string } | undefined {
  if (typeof key === 'string') {
    return isIdentifierName(key)
      ? { name: key, access: `super.${key}` }
      : { name: quote(key), access: `super[${quote(key)}]` };
  }
  const registered = Symbol.keyFor(key);
  const name = registered === undefined ? nameOfKey(key) : `[Symbol.for(${quote(registered)})]`;
  return name.startsWith('[Symbol.') ? { name, access: `super${name}` } : undefined;
}

/** The types that JavaScript has no place for. */
function typeComments(signatures: Signature[]): string[] {
  const typed = signatures.filter(({ params, returns }) => returns || params.some(({ type }) => type));
  return typed.map(({ text }) => `// ${escapeControls(text)}`);
}

const block = (head: string, statement: string): string[] => [`${head} {`, `  ${statement};`, '}'];

function overrides(holder: object, key: string | symbol, receiver: object, reader: SignatureReader): string[][] {
  const { value, get, set } = ownDescriptor(holder, key) ?? {};
  const lead = isCallable(receiver) ? 'static ' : '';
  const isWanted = isCallable(value) || (!lead && (get || set));
  if (!isWanted || key === 'constructor' || key === 'prototype') return [];
  const spelt = spell(key);
  if (!spelt) return [[`// ${nameOfKey(key)} is not overridden: its symbol has no name in code.`]];
  const { name, access } = spelt;
  if (!isCallable(value)) {
    return [
      get && block(`get ${name}()`, `return ${access}`),
      set && block(`set ${name}(value)`, `${access} = value`),
    ].filter((lines) => lines !== undefined);
  }
  const { signatures } = reader.functionInfo(value, { key, holder, receiver });
  if (signatures.every(({ text }) => text.startsWith('new '))) return [];
  const { params, args } = forwarding(value, signatures);
  const star = types.isGeneratorFunction(value) ? '*' : '';
  const head = `${lead}${types.isAsyncFunction(value) ? 'async ' : ''}${star}${name}(${params})`;
  return [[...typeComments(signatures), ...block(head, `return ${star && 'yield* '}${access}(${args})`)]];
}

/** The overrides of what an object has and inherits, short of what all objects and functions share. */
function membersOf(start: object, reader: SignatureReader): string[][] {
  const inherited = chainOf(start).filter((link) => !isShared(link));
  const holders = [start, ...inherited.map(({ prototype }) => prototype)].map(innermostTarget).filter(isObject);
  const nearest = new Map<string | symbol, object>();
  for (const holder of holders)
    for (const key of ownKeys(holder) ?? []) if (!nearest.has(key)) nearest.set(key, holder);
  return [...nearest].flatMap(([key, holder]) => overrides(holder, key, start, reader));
}

function skeleton(type: Callable, prototype: object, base: string, reader: SignatureReader): string {
  const all = reader.functionInfo(type).signatures;
  const constructors = all.filter(({ text }) => text.startsWith('new '));
  const signatures = constructors.length > 0 ? constructors : all;
  const { params, args } = forwarding(constructingBase(type) ?? type, signatures);
  const members = [
    [...typeComments(signatures), ...block(`constructor(${params})`, `super(${args})`)],
    ...membersOf(prototype, reader),
    ...membersOf(type, reader),
  ];
  const name = `My${functionName(type).replace(/[^\p{ID_Continue}$]/gu, '') || 'Class'}`;
  const body = members.map((lines) => lines.map((line) => `  ${line}`).join('\n')).join('\n\n');
  return `class ${name} extends ${base} {\n${body}\n}`;
}

/** An expression for the class that is valid at this prompt. */
function baseExpression(text: string, scope: Scope, { value, name = '_' }: NamedValue, type: Callable): string {
  const isPath = /^(Identifier|MemberExpression)$/.test(parseWhole(text)?.type ?? '') && !/[;\n]/.test(text);
  if (value === type && isPath) return text;
  const own = functionName(type);
  const reading = isIdentifierName(own) ? scope.peek(own, PEEK_TIMEOUT) : undefined;
  if (reading?.state === 'value' && reading.value === type) return own;
  return value === type ? name : `${name}.constructor`;
}

export function* stubOf(text: string, workspace: Workspace): Steps<string> {
  const subject = yield* valueTarget(text, workspace);
  const given = isCallable(subject.value) ? subject.value : isObject(subject.value) && classOf(subject.value);
  const type = given && innermostTarget(given);
  const prototype = isCallable(type) && !types.isGeneratorFunction(type) ? ownValue(type, 'prototype') : undefined;
  if (!given || !isCallable(type) || !isObject(prototype)) {
    throw new Refusal(`${subject.label} is not a class or an instance of one`);
  }
  const base = baseExpression(text, workspace.scope, subject, given);
  return yield* withDeclarations((reader) => skeleton(type, prototype, base, reader));
}
