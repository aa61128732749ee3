import type { AnyNode, Program } from 'acorn';
import { declarationsOf, importCode, type Keyword, rewriteTopLevel, rewriteVars } from './declarations.js';
import { Edits } from './edits.js';
import type { Input } from './parse.js';
import { rewriteMissing, rewriteReferences, rewriteThis } from './references.js';
import { awaitsAtTopLevel, declaredBy, lastStatement, unexported } from './syntax.js';
import { accessCode } from './variables.js';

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
