import type { AnyNode, Identifier, MemberExpression, Program } from 'acorn';
import type { Edits } from './edits.js';
import { assignedBy, isFunctionLike, localNames, unparenthesized, walk } from './syntax.js';

// The only changes made inside functions. Each is to code that could not run as it stands.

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

/** A frame's `this` may be undefined or a primitive, which a function that is not strict could not be given. */
export function rewriteThis(program: Program, edits: Edits, name: string): void {
  walk(program, (node) => {
    if (node.type === 'ThisExpression') edits.overwrite(node.start, node.end, name);
    return node.type === 'ArrowFunctionExpression' || !(isFunctionLike(node) || node.type === 'ClassBody');
  });
}

/** Rewrites `import()`, `#` members outside their class, and assignments to the prompt's constants. */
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
    } else if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') {
      const { name } = node.property;
      if (!isInsideItsClass(name, ancestors)) reachPrivate(node, name, ancestors, edits, helpers);
    }
    return true;
  });
}
