import type { AnyNode, Identifier, MemberExpression, Program } from 'acorn';
import { declarationsOf, importCode, type Keyword, rewriteTopLevel, rewriteVars } from './declarations.js';
import { Edits } from './edits.js';
import type { Input } from './parse.js';
import {
  assignedBy,
  awaitsAtTopLevel,
  declaredBy,
  isFunctionLike,
  lastStatement,
  localNames,
  unexported,
  unparenthesized,
  walk,
} from './syntax.js';
import { accessCode } from './variables.js';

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
function rewriteThis(program: Program, edits: Edits, name: string): void {
  walk(program, (node) => {
    if (node.type === 'ThisExpression') edits.overwrite(node.start, node.end, name);
    return node.type === 'ArrowFunctionExpression' || !(isFunctionLike(node) || node.type === 'ClassBody');
  });
}

/**
 * The only rewrites that reach inside the user's functions, and so show in their source. With `$` for the helpers:
 *
 *     import('x')                     $.import('x')
 *     import.meta                     $.importMeta()
 *     a.#b, outside its class         $.privateMember(a,'#b',false).value
 *     n = 1, where n is a constant    $.constant('n').value = 1
 */
function rewriteReferences(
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
function rewriteMissing(program: Program, edits: Edits, helpers: string, isMissing: (name: string) => boolean): void {
  const assigned = new Set<AnyNode>();
  walk(program, (node, ancestors) => {
    for (const target of assignedBy(node)) assigned.add(target);
    if (node.type !== 'Identifier' || !isMissing(node.name)) return !isFunctionLike(node) && node.type !== 'ClassBody';
    if (assigned.has(node) || isOnlyNamed(node, ancestors.at(-1)) || isShadowed(node.name, ancestors)) return false;
    edits.overwrite(node.start, node.end, `${helpers}.missing\`${node.name}\``);
    return false;
  });
}

/** What the rewriting must know of the scope that the code will run in. */
interface ScopeFacts {
  /** The expression that gives the functions of helpers.ts. */
  helpers: string;
  /** The code runs among a frame's variables. */
  isInFrame: boolean;
  isStrict: boolean;
  /** How many objects hold variables that stand before the globals. */
  holders: number;
  interceptsAssignment(name: string): boolean;
  isLexical(name: string): boolean;
  /** True for a variable that has been removed, though V8 still has it. */
  isMissing(name: string): boolean;
}

export interface Rewritten {
  edits: Edits;
  /**
   * A `script` ends with its value, as any script does. In the other forms `a; b` becomes
   *
   *     (helpers, self, locals) => { with (locals) return async () => { a; return { __proto__: null, 0: b } } }
   *
   * with a `with` for each holder of variables, and `async` only if it awaits. The box keeps a promise from calling `b.then`.
   */
  form: 'script' | 'function' | 'async';
  declared: Map<string, Keyword>;
}

/** The expressions that can give a statement its value: `b` and `c` in `if (a) b; else c`. */
function finalExpressions(node: AnyNode | null | undefined): AnyNode[] {
  if (node?.type === 'ExpressionStatement') return [node.expression];
  if (node?.type === 'BlockStatement') return finalExpressions(node.body.at(-1));
  if (node?.type === 'IfStatement') return [node.consequent, node.alternate].flatMap(finalExpressions);
  return node?.type === 'TryStatement' ? [node.block, node.handler?.body].flatMap(finalExpressions) : [];
}

/** What a module would do before its first statement: imports, and function declarations. */
function hoistedCode({ body }: Program, helpers: string): string {
  const functions = body.map(unexported).filter(({ type }) => type === 'FunctionDeclaration');
  return [
    ...functions.flatMap(declaredBy).map((name) => `${helpers}.hoist('${name}',${accessCode(name)});`),
    ...body.map((node) => (node.type === 'ImportDeclaration' ? importCode(node, helpers) : '')),
  ].join('');
}

/** Turns an input into a script. Lines stay where they are, and most inputs do not move by a column either. */
export function rewrite({ code, program }: Input, scope: ScopeFacts): Rewritten {
  const { helpers, isInFrame } = scope;
  const edits = new Edits(code);
  const declared = declarationsOf(program);
  const replacesLexical = [...declared].some(([name, keyword]) => keyword === 'var' && scope.isLexical(name));
  const isAsync = awaitsAtTopLevel(program);
  const form = isAsync ? 'async' : scope.holders > 0 || replacesLexical ? 'function' : 'script';
  const last = lastStatement(program);
  const isBareObject = last?.type === 'ExpressionStatement' && code[last.start] === '{';
  const results = form !== 'script' || isBareObject ? finalExpressions(last) : [];

  if (form !== 'script') {
    const isStrict =
      scope.isStrict || program.body.some((node) => 'directive' in node && node.directive === 'use strict');
    const holders = Array.from({ length: scope.holders }, (_, index) => `${helpers}${index}`);
    const opening = `((${helpers},${helpers}This,${holders})=>{${holders.map((holder) => `with(${holder})`).join('')}return ${isAsync ? 'async' : ''}()=>{`;
    edits.insert(0, `${opening}${isStrict ? "'use strict';" : ''}${hoistedCode(program, helpers)}`);
  } else if (scope.isStrict) edits.insert(0, "'use strict';void 0;");
  if (code.startsWith('#!') && (form !== 'script' || scope.isStrict)) edits.overwrite(0, 2, '//');
  // Where two changes begin at one place, the outer one must be made first.
  for (const statement of program.body) rewriteTopLevel(statement, edits, helpers);
  if (form !== 'script') rewriteVars(program, edits);
  for (const { start, end } of results) {
    edits.insert(start, form === 'script' ? '(' : 'return{__proto__:null,0:(');
    edits.insert(end, form === 'script' ? ')' : ')}');
  }
  rewriteReferences(program, edits, helpers, (name) =>
    declared.has(name) ? declared.get(name) === 'const' : scope.interceptsAssignment(name),
  );
  rewriteMissing(program, edits, helpers, (name) => !declared.has(name) && scope.isMissing(name));
  if (isInFrame) rewriteThis(program, edits, `${helpers}This`);
  if (form !== 'script') edits.insert(code.length, '\n}})');
  return { edits, form, declared };
}
