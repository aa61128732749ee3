import type { AnyNode, Identifier, MemberExpression, Program } from 'acorn';
import type { Edits } from './edits.js';
import { assignedBy, isFunctionLike, localNames, unparenthesized, walk } from './syntax.js';

// The only rewrites that reach inside the user's functions, and so show in their source text.

function isInsideItsClass(name: string, ancestors: AnyNode[]): boolean {
  return ancestors.some(
    (node) =>
      node.type === 'ClassBody' &&
      node.body.some(
        (member) => 'key' in member && member.key.type === 'PrivateIdentifier' && member.key.name === name,
      ),
  );
}

function isCalled(node: AnyNode, parent: AnyNode | undefined): boolean {
  if (parent?.type === 'TaggedTemplateExpression') return parent.tag === node;
  return parent?.type === 'CallExpression' && parent.callee === node;
}

function isInOptionalChain(node: AnyNode): boolean {
  if (node.type === 'MemberExpression') return node.optional || isInOptionalChain(node.object);
  return node.type === 'CallExpression' && (node.optional || isInOptionalChain(node.callee));
}

/** `object.#name` becomes `helpers.privateMember(object, …).value`. */
function reachPrivate(node: MemberExpression, name: string, ancestors: AnyNode[], edits: Edits, helpers: string): void {
  const isOptional = isInOptionalChain(node);
  const access = `${isOptional ? '?.' : '.'}${isCalled(node, ancestors.at(-1)) ? 'method' : 'value'}`;
  edits.insert(node.start, ` ${helpers}.privateMember(`);
  edits.overwrite(node.object.end, node.end, `,'#${name}',${isOptional})${access}`);
}

function isShadowed(name: string, ancestors: AnyNode[]): boolean {
  return ancestors.some((node) => node.type === 'WithStatement' || localNames(node).includes(name));
}

/** `this` becomes the variable `name`. Passed as a real `this`, a frame's `undefined` would turn into the global object. */
export function rewriteThis(program: Program, edits: Edits, name: string): void {
  walk(program, (node) => {
    if (node.type === 'ThisExpression') edits.overwrite(node.start, node.end, name);
    return node.type === 'ArrowFunctionExpression' || !(isFunctionLike(node) || node.type === 'ClassBody');
  });
}

/**
 * With `$` for the helpers:
 *
 *     import('x')                     $.import('x')
 *     import.meta                     $.importMeta()
 *     a.#b, outside its class         $.privateMember(a,'#b',false).value
 *     n = 1, where n is a constant    $.constant('n').value = 1
 */
export function rewriteReferences(
  program: Program,
  edits: Edits,
  helpers: string,
  isConstant: (name: string) => boolean,
): void {
  const guarded = new Set<Identifier>();
  walk(program, (node, ancestors) => {
    for (const target of assignedBy(node)) {
      if (isConstant(target.name) && !isShadowed(target.name, ancestors)) guarded.add(target);
    }
    if (node.type === 'Property' && node.shorthand) {
      const target = unparenthesized(node.value.type === 'AssignmentPattern' ? node.value.left : node.value);
      if (guarded.has(target as Identifier)) edits.insert(node.start, `${(target as Identifier).name}:`);
    } else if (node.type === 'Identifier' && guarded.delete(node)) {
      edits.overwrite(node.start, node.end, `${helpers}.constant('${node.name}').value`);
    } else if (node.type === 'ImportExpression') {
      edits.overwrite(node.start, node.start + 'import'.length, `${helpers}.import`);
    } else if (node.type === 'MetaProperty' && node.meta.name === 'import') {
      edits.overwrite(node.start, node.end, `${helpers}.importMeta()`);
    } else if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') {
      const { name } = node.property;
      if (!isInsideItsClass(name, ancestors)) reachPrivate(node, name, ancestors, edits, helpers);
    }
    return true;
  });
}

/** True where a name is not read as a variable, as in `a.x` and `{ x: 1 }`, or need not exist, as in `typeof x`. */
function isOnlyNamed(node: Identifier, parent: AnyNode | undefined): boolean {
  if (!parent || /^(Import|Export|MetaProperty)/.test(parent.type) || 'label' in parent) return true;
  if (parent.type === 'UnaryExpression') return parent.operator === 'typeof' || parent.operator === 'delete';
  if (parent.type === 'Property' && parent.shorthand) return true;
  const key = parent.type === 'MemberExpression' ? parent.property : 'key' in parent && parent.key;
  return key === node && !('computed' in parent && parent.computed);
}

/**
 * Outside functions, a removed variable `x` becomes $.missing`x`, which throws as an unknown name does. It is a tagged
 * template since `new $.missing('x')` would construct the helper.
 */
export function rewriteMissing(
  program: Program,
  edits: Edits,
  helpers: string,
  isMissing: (name: string) => boolean,
): void {
  const assigned = new Set<AnyNode>();
  walk(program, (node, ancestors) => {
    for (const target of assignedBy(node)) assigned.add(target);
    if (node.type !== 'Identifier' || !isMissing(node.name)) return !isFunctionLike(node) && node.type !== 'ClassBody';
    if (assigned.has(node) || isOnlyNamed(node, ancestors.at(-1)) || isShadowed(node.name, ancestors)) return false;
    edits.overwrite(node.start, node.end, `${helpers}.missing\`${node.name}\``);
    return false;
  });
}
