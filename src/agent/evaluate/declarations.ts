import type { AnyNode, Identifier, ImportDeclaration, Program, VariableDeclaration } from 'acorn';
import type { Edits } from './edits.js';
import {
  declaredBy,
  hoistedIn,
  importedName,
  isAnonymousFunction,
  isFunctionLike,
  namesIn,
  textOf,
  unexported,
  walk,
} from './syntax.js';

// A script cannot declare a `let`, `const` or `class` twice, nor declare anything for later scripts from inside the
// function that `await` needs. So declarations become assignments, and variables.ts makes the variables.

export type Keyword = 'var' | 'let' | 'const';

/**
 * Takes a keyword's place, so that the rest parses as an expression and keeps its columns: `let {a} = b` becomes
 * `0,  {a} = b`, where a bare `{a} = b` would be a block.
 */
const PATTERN_LEAD = '0,';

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
  const declared = new Map<string, Keyword>(hoistedIn(program).map((name) => [name, 'var']));
  for (const statement of program.body.map(unexported)) {
    for (const name of declaredBy(statement)) declared.set(name, keywordOf(statement));
  }
  return declared;
}

/**
 * The text to put before and after an initialiser. With `$` for the helpers,
 *
 *     const n = f()     becomes     n = {0:f(),1:$.declare}[1]('0','const','n')
 *
 * So `n` is declared only once `f()` has returned, and `{0:` is short enough to leave `f()` in its column.
 */
function declaring(
  target: AnyNode,
  value: AnyNode | null | undefined,
  keyword: Keyword,
  helpers: string,
): [string, string] {
  if (target.type !== 'Identifier') return ['{0:', declaringAll(namesIn(target), keyword, helpers)];
  // `{f:() => {}}` names the function `f`, as `const f = () => {}` would.
  const key = value && isAnonymousFunction(value) ? target.name : '0';
  return [`{${key}:`, `,1:${helpers}.declare}[1]('${key}','${keyword}','${target.name}')`];
}

function declaringAll(names: string[], keyword: Keyword, helpers: string): string {
  return `,1:${helpers}.declareAll}[1](${JSON.stringify([keyword, ...names]).slice(1, -1)})`;
}

function rewriteLexical(node: VariableDeclaration, edits: Edits, helpers: string): void {
  for (const [index, { id, init, end }] of node.declarations.entries()) {
    const [before, after] = declaring(id, init, keywordOf(node), helpers);
    if (index === 0) {
      const room = node.kind.length + (edits.source[node.start + node.kind.length] === ' ' ? 1 : 0);
      const lead = id.type === 'Identifier' ? '' : PATTERN_LEAD;
      edits.replace(node.start, node.start + room, lead.padEnd(room - before.length));
    }
    edits.insert(init?.start ?? end, init ? before : `=${before}void 0`);
    edits.insert(end, after);
  }
  endStatement(node, edits);
}

function endStatement(node: AnyNode, edits: Edits): void {
  if (edits.source[node.end - 1] !== ';') edits.insert(node.end, ';');
}

/** Rewrites one top-level statement, apart from its `var`s. Imports are blanked: see `importCode`. */
export function rewriteTopLevel(statement: AnyNode, edits: Edits, helpers: string): void {
  const node = unexported(statement);
  const isExpression = node !== statement && declaredBy(node).length === 0;
  if (node !== statement) edits.overwrite(statement.start, node.start, isExpression ? PATTERN_LEAD : ';');
  if (isExpression) endStatement(statement, edits);
  else if (/^(Import|Export)/.test(node.type)) edits.overwrite(node.start, node.end, ';');
  else if (node.type === 'ClassDeclaration') {
    const [before, after] = declaring(node.id as Identifier, node, 'let', helpers);
    edits.insert(node.start, `${node.id?.name}=${before}`);
    edits.insert(node.end, `${after};`);
  } else if (node.type === 'VariableDeclaration' && (node.kind === 'let' || node.kind === 'const')) {
    rewriteLexical(node, edits, helpers);
  }
}

/** `var a = 1` becomes `0,  a = 1`. In an input that is wrapped in a function, `a` would otherwise be a local. */
export function rewriteVars(program: Program, edits: Edits): void {
  walk(program, (node, ancestors) => {
    if (!isVar(node)) return !isFunctionLike(node);
    const parent = ancestors.at(-1) as { init?: AnyNode; left?: AnyNode };
    edits.overwrite(node.start, node.start + node.kind.length, parent.left === node ? '' : PATTERN_LEAD);
    if (parent.left !== node && parent.init !== node) endStatement(node, edits);
    return true;
  });
}

/** `import { a } from 'x'` becomes `0,{0:a}={0:await $.importNames('x',…,'a'),1:$.declareAll}[1]('const','a');`. */
export function importCode({ source, specifiers, attributes }: ImportDeclaration, helpers: string): string {
  const options = { with: Object.fromEntries(attributes.map(({ key, value }) => [textOf(key), value.value])) };
  const request = JSON.stringify([source.value, options, ...specifiers.map(importedName)]).slice(1, -1);
  const targets = specifiers.map(({ local }, index) => `${index}:${local.name}`);
  const names = specifiers.map(({ local }) => local.name);
  return `0,{${targets}}={0:await ${helpers}.importNames(${request})${declaringAll(names, 'const', helpers)};`;
}
