import { parse } from 'acorn';
import { full } from 'acorn-walk';
import type { Parameter, Signature } from '../../protocol/report.js';
import { isIdentifierName } from '../../text/escape.js';
import type { Callable } from '../inspector/reflect.js';
import { parseFunction } from '../signatures/from-source.js';

/** Whether code is valid in a class, and uses no variable of the place that it was written in. */
function standsAlone(code: string): boolean {
  try {
    let isFree = true;
    full(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), (node) => {
      const isOutside = node.type === 'Identifier' && !/^(undefined|NaN|Infinity)$/.test(node.name);
      if (isOutside || node.type === 'ThisExpression' || node.type === 'MetaProperty') isFree = false;
    });
    return isFree;
  } catch {
    return false;
  }
}

function isBindable(name: string): boolean {
  try {
    return isIdentifierName(name) && Boolean(parse(`let ${name}`, { ecmaVersion: 'latest', sourceType: 'module' }));
  } catch {
    return false;
  }
}

/** A pattern is handed on whole, so it gets a name. */
function namesOf(params: Parameter[]): string[] {
  const taken = new Set<string>();
  return params.map(({ name, rest }) => {
    const standIn = rest ? 'args' : name.startsWith('{') ? 'options' : isIdentifierName(name) ? `${name}_` : 'items';
    const wanted = isBindable(name) ? name : standIn;
    let free = wanted;
    for (let count = 2; taken.has(free); count++) free = `${wanted}${count}`;
    taken.add(free);
    return free;
  });
}

/**
 * The parameters of an override, and the arguments that it hands to `super`. Where a function may tell a missing
 * argument from an undefined one, or take more than it names, it gets `...arguments`.
 */
export function forwarding(fn: Callable, signatures: Signature[]): { params: string; args: string } {
  const { overload } = parseFunction(fn);
  const longest = signatures.reduce((best, next) => (next.params.length > best.params.length ? next : best));
  const declared = longest.from === 'arity' ? [] : longest.params;
  const hasSameForm =
    declared.length === overload.params.length && declared.at(-1)?.rest === overload.params.at(-1)?.rest;
  const isFromSource = !overload.isOpen && !(overload.params[0]?.rest && declared.length > 1);
  const params = isFromSource && !hasSameForm ? overload.params : declared;
  const isCertain = signatures.length === 1 && !/[( ]…\)/.test(longest.text);
  const isExact = isFromSource || (isCertain && params.every(({ optional }) => !optional));
  const names = namesOf(params).map((name, index) => `${params[index]?.rest ? '...' : ''}${name}`);
  // Without its default a parameter hands on undefined, and the base class applies the default itself.
  const withDefaults = names.map((name, index) => {
    const initial = (isFromSource ? overload.params : params)[index]?.default;
    return initial !== undefined && standsAlone(`(${initial})`) ? `${name} = ${initial}` : name;
  });
  if (isExact) return { params: withDefaults.join(', '), args: names.join(', ') };
  return params.length > 0
    ? { params: withDefaults.join(', '), args: '...arguments' }
    : { params: '...args', args: '...args' };
}
