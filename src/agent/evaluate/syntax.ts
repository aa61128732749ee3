import type { AnyNode, Identifier, ImportDeclaration, Program } from 'acorn';

// Questions about a syntax tree.

function isNode(value: unknown): value is AnyNode {
  return typeof (value as AnyNode | null)?.type === 'string';
}

/** Visits every node, parents first. `visit` returns false to leave a node's children out. */
export function walk(root: AnyNode, visit: (node: AnyNode, ancestors: AnyNode[]) => boolean | undefined): void {
  // A loop, since a pasted chain of thousands of `+` is a tree as deep.
  const ancestors: AnyNode[] = [];
  const waiting: [AnyNode, number][] = [[root, 0]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, depth] = next;
    ancestors.length = depth;
    if (visit(node, ancestors) === false) continue;
    ancestors.push(node);
    for (const child of Object.values(node).flat().filter(isNode).reverse()) waiting.push([child, depth + 1]);
  }
}

export function someNode(root: AnyNode, test: (node: AnyNode) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => {
    isFound ||= test(node);
    return !isFound;
  });
  return isFound;
}

export function isUsing(node: AnyNode): boolean {
  return node.type === 'VariableDeclaration' && node.kind.endsWith('using');
}

/** True for a node with its own scope for `var` and `await`. */
export function isFunctionLike({ type }: AnyNode): boolean {
  return type.includes('Function') || type === 'StaticBlock';
}

export function unparenthesized(node: AnyNode): AnyNode {
  return node.type === 'ParenthesizedExpression' ? unparenthesized(node.expression) : node;
}

export function isAnonymousFunction(expression: AnyNode): boolean {
  const node = unparenthesized(expression);
  return /^(Arrow)?FunctionExpression|ClassExpression/.test(node.type) && !('id' in node && node.id);
}

/** The variables that a pattern binds or assigns. */
function targetsOf(pattern: AnyNode | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'ParenthesizedExpression':
      return targetsOf(pattern.expression);
    case 'ArrayPattern':
      return pattern.elements.flatMap(targetsOf);
    case 'ObjectPattern':
      return pattern.properties.flatMap(targetsOf);
    case 'Property':
      return targetsOf(pattern.value);
    case 'AssignmentPattern':
      return targetsOf(pattern.left);
    case 'RestElement':
      return targetsOf(pattern.argument);
    default:
      return [];
  }
}

export function namesIn(pattern: AnyNode | null | undefined): string[] {
  return targetsOf(pattern).map(({ name }) => name);
}

/** The names that a statement declares. */
export function declaredBy(node: AnyNode | null | undefined): string[] {
  switch (node?.type) {
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesIn(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return namesIn(node.id);
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local.name);
    default:
      return [];
  }
}

/** The `var`s of a function or a script, wherever in it they stand. */
export function hoistedIn(scope: AnyNode): string[] {
  const names: string[] = [];
  walk(scope, (node) => {
    if (node.type === 'VariableDeclaration' && node.kind === 'var') names.push(...declaredBy(node));
    return node === scope || !isFunctionLike(node);
  });
  return names;
}

/** The names that this node binds for the code inside it. */
export function localNames(node: AnyNode): string[] {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'ArrowFunctionExpression':
      return [...node.params.flatMap(namesIn), ...hoistedIn(node)];
    case 'FunctionExpression':
      return [...namesIn(node.id), ...node.params.flatMap(namesIn), ...hoistedIn(node)];
    case 'ClassDeclaration':
    case 'ClassExpression':
      return namesIn(node.id);
    case 'StaticBlock':
      return [...node.body.flatMap(declaredBy), ...hoistedIn(node)];
    case 'BlockStatement':
      return node.body.flatMap(declaredBy);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    case 'CatchClause':
      return namesIn(node.param);
    case 'ForStatement':
      return declaredBy(node.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(node.left);
    default:
      return [];
  }
}

/** The variables that this node assigns to. */
export function assignedBy(node: AnyNode): Identifier[] {
  if (node.type === 'UpdateExpression') return targetsOf(node.argument);
  const assigns =
    node.type === 'AssignmentExpression' || node.type === 'ForInStatement' || node.type === 'ForOfStatement';
  return assigns ? targetsOf(node.left) : [];
}

/** True for `a`, `this.b` and `a.b[0]['c'].#d`, which give the same value when typed again. */
export function isPlainPath(node: AnyNode): boolean {
  if (node.type !== 'MemberExpression') return node.type === 'Identifier' || node.type === 'ThisExpression';
  return (!node.computed || node.property.type === 'Literal') && isPlainPath(node.object);
}

/** A top-level statement without its `export`, which means nothing at a prompt. */
export function unexported(statement: AnyNode): AnyNode {
  const isExport = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

export function awaitsAtTopLevel(program: Program): boolean {
  let awaits = false;
  walk(program, (node) => {
    awaits ||=
      node.type === 'AwaitExpression' ||
      node.type === 'ImportDeclaration' ||
      (node.type === 'ForOfStatement' && node.await) ||
      (node.type === 'VariableDeclaration' && node.kind === 'await using');
    return !awaits && !isFunctionLike(node);
  });
  return awaits;
}

export function lastStatement({ body }: Program): AnyNode | undefined {
  const last = body.findLast(({ type }) => type !== 'EmptyStatement');
  return last && unexported(last);
}

/** The text of a name or a literal, as in an import or a property's key. */
export function textOf(node: AnyNode): string | undefined {
  return node.type === 'Identifier' ? node.name : node.type === 'Literal' ? String(node.value) : undefined;
}

/** The export that a part of an import statement takes. Undefined for the whole module. */
export function importedName(specifier: ImportDeclaration['specifiers'][number]): string | undefined {
  if (specifier.type === 'ImportSpecifier') return textOf(specifier.imported);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}
