import type { AnyNode, ImportDeclaration, Program, VariableDeclaration } from 'acorn';
import type { Edits } from './edits.js';
import { declaredBy, isFunctionLike, walk } from './syntax.js';

// A script cannot declare a `let`, `const` or `class` twice, nor declare anything for later scripts from inside the
// function that `await` needs. So declarations become assignments, and variables.ts makes the variables.

export type Keyword = 'var' | 'let' | 'const';

/** A top-level statement without its `export`, which means nothing at a prompt. */
export function unexported(statement: AnyNode): AnyNode {
  const isExport = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

function isVar(node: AnyNode): node is VariableDeclaration & { kind: 'var' } {
  return node.type === 'VariableDeclaration' && node.kind === 'var';
}

function keywordOf(statement: AnyNode): Keyword {
  if (statement.type === 'FunctionDeclaration' || isVar(statement)) return 'var';
  const isLet = statement.type === 'VariableDeclaration' && statement.kind === 'let';
  return isLet || statement.type === 'ClassDeclaration' ? 'let' : 'const';
}

/** Every variable that the input adds to the prompt's scope. */
export function declarationsOf(program: Program): Map<string, Keyword> {
  const declared = new Map<string, Keyword>();
  walk(program, (node) => {
    if (isVar(node)) for (const name of declaredBy(node)) declared.set(name, 'var');
    return !isFunctionLike(node);
  });
  for (const statement of program.body.map(unexported)) {
    for (const name of declaredBy(statement)) declared.set(name, keywordOf(statement));
  }
  return declared;
}

/** `0,` fits where the keyword stood, and lets an object pattern begin the statement. */
function assignInstead(node: VariableDeclaration, edits: Edits, lead = '0,'): void {
  edits.overwrite(node.start, node.start + node.kind.length, lead);
  for (const { init, end } of node.declarations) if (!init && node.kind !== 'var') edits.insert(end, '=void 0');
}

function endStatement(node: AnyNode, edits: Edits): void {
  if (edits.source[node.end - 1] !== ';') edits.insert(node.end, ';');
}

/** Rewrites one top-level statement, apart from its `var`s. Imports are blanked: see `importCode`. */
export function rewriteTopLevel(statement: AnyNode, edits: Edits): void {
  const node = unexported(statement);
  const isExpression = node !== statement && declaredBy(node).length === 0;
  if (node !== statement) edits.overwrite(statement.start, node.start, isExpression ? '0,' : ';');
  if (isExpression) endStatement(statement, edits);
  else if (/^(Import|Export)/.test(node.type)) edits.overwrite(node.start, node.end, ';');
  else if (node.type === 'ClassDeclaration') {
    edits.insert(node.start, `${node.id?.name}=`);
    edits.insert(node.end, ';');
  } else if (node.type === 'VariableDeclaration' && (node.kind === 'let' || node.kind === 'const')) {
    assignInstead(node, edits);
    endStatement(node, edits);
  }
}

/** For code that runs inside a function, whose `var`s would otherwise be its own. */
export function rewriteVars(program: Program, edits: Edits): void {
  walk(program, (node, ancestors) => {
    if (!isVar(node)) return !isFunctionLike(node);
    const parent = ancestors.at(-1) as { init?: AnyNode; left?: AnyNode };
    assignInstead(node, edits, parent.left === node ? '' : '0,');
    if (parent.left !== node && parent.init !== node) endStatement(node, edits);
    return true;
  });
}

/** An import statement as an assignment, on one line. */
export function importCode({ source, specifiers, attributes }: ImportDeclaration, helpers: string): string {
  const textOf = (node: AnyNode): string =>
    node.type === 'Identifier' ? node.name : String((node as { value: unknown }).value);
  const wanted = specifiers.map((specifier) => {
    if (specifier.type === 'ImportSpecifier') return textOf(specifier.imported);
    return specifier.type === 'ImportDefaultSpecifier' ? 'default' : null;
  });
  const options = { with: Object.fromEntries(attributes.map(({ key, value }) => [textOf(key), value.value])) };
  const request = JSON.stringify([source.value, options, wanted]).slice(1, -1);
  const targets = specifiers.map(({ local }, index) => `${index}:${local.name}`);
  return `0,{${targets}}=await ${helpers}.importNames(${request});`;
}
