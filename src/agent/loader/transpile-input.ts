import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import type TypeScript from 'typescript';
import {
  baseOptions,
  codeOf,
  compiler,
  findNode,
  firstSyntaxError,
  mapOf,
  messageOf,
  type RawSourceMap,
} from './compiler.js';

export type TranspiledInput =
  | { state: 'ok'; code: string; map: RawSourceMap }
  | { state: 'incomplete' }
  | { state: 'error'; message: string; offset: number };

const UNTERMINATED_COMMENT = 1010;
const UNTERMINATED_TEMPLATE = 1160;
const UNTERMINATED_ON_ITS_LINE = [1002, 1161];

/** Turns TypeScript typed at the prompt into script code, with its imports and top-level `await` as written. */
export function transpileInput(code: string, name: string): TranspiledInput {
  const ts = compiler();
  let tree!: TypeScript.SourceFile;
  const keepTree = () => (parsed: TypeScript.SourceFile) => {
    tree = parsed;
    return parsed;
  };
  const output = ts.transpileModule(code, {
    fileName: 'input.ts',
    reportDiagnostics: true,
    compilerOptions: {
      ...baseOptions(),
      module: ts.ModuleKind.Preserve,
      // Only in a module does the parser take every top-level `await` for the operator.
      moduleDetection: ts.ModuleDetectionKind.Force,
      // A later line may use an import that this one does not.
      verbatimModuleSyntax: true,
    },
    transformers: { before: [keepTree], after: [() => asScript] },
  });

  const error = firstSyntaxError(output);
  if (error && couldContinue(error)) return { state: 'incomplete' };
  if (error) return { state: 'error', message: messageOf(error), offset: error.start };
  const compiled = { state: 'ok', code: codeOf(output), map: mapOf(output, name, code) } as const;
  return findDroppedSyntax(tree) ?? findInvalidOutput(compiled.code, compiled.map, tree) ?? compiled;
}

/**
 * `first<Date>(xs)` becomes `first      (xs)`, which JavaScript would have read as two comparisons. Only type arguments
 * that touch their function count, so `a < b > (c)` stays as it is.
 */
export function eraseTypeArguments(code: string): string {
  const ts = compiler();
  let erased = code;
  const visit = (node: TypeScript.Node): void => {
    if (ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node)) {
      const callee = ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
      if (node.typeArguments && code[callee.end] === '<' && !ts.isLiteralExpression(callee)) {
        const end = code.indexOf('>', node.typeArguments.end) + 1;
        erased = erased.slice(0, callee.end) + code.slice(callee.end, end).replace(/./g, ' ') + erased.slice(end);
      }
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile('input.ts', code, ts.ScriptTarget.Latest));
  return erased;
}

function couldContinue({ code, start, file }: TypeScript.DiagnosticWithLocation): boolean {
  if (code === UNTERMINATED_COMMENT || code === UNTERMINATED_TEMPLATE) return true;
  return start >= file.endOfFileToken.pos && !UNTERMINATED_ON_ITS_LINE.includes(code);
}

/** Removes the `export {}` and `'use strict'` that the compiler adds. */
function asScript(tree: TypeScript.SourceFile): TypeScript.SourceFile {
  const ts = compiler();
  const isMarker = (statement: TypeScript.Statement): boolean =>
    ts.getOriginalNode(statement).pos < 0 &&
    (ts.isExportDeclaration(statement) ||
      (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)));
  const statements = tree.statements.filter((statement) => !isMarker(statement)).map(startEnumEmpty);
  return ts.factory.updateSourceFile(tree, ts.setTextRange(ts.factory.createNodeArray(statements), tree.statements));
}

/** An enum's `var E;` becomes `var E = {};`, so that one entered again replaces the old one rather than adding to it. */
function startEnumEmpty(statement: TypeScript.Statement): TypeScript.Statement {
  const ts = compiler();
  const { factory } = ts;
  const original = ts.getOriginalNode(statement);
  if (!ts.isVariableStatement(statement) || !ts.isEnumDeclaration(original)) return statement;
  const empty = factory.createObjectLiteralExpression();
  const declaration = factory.createVariableDeclaration(original.name.text, undefined, undefined, empty);
  const list = factory.createVariableDeclarationList([declaration]);
  return factory.updateVariableStatement(statement, statement.modifiers, list);
}

/** TypeScript leaves many of JavaScript's syntax rules to its type checker, so they are checked on the output. */
function findInvalidOutput(code: string, map: RawSourceMap, tree: TypeScript.SourceFile): TranspiledInput | undefined {
  try {
    parse(code, {
      ecmaVersion: 'latest',
      allowAwaitOutsideFunction: true,
      allowImportExportEverywhere: true,
      checkPrivateFields: false,
    });
    return undefined;
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc: { line: number; column: number } };
    const { line, column } = originalPositionFor(new TraceMap(map), loc);
    const offset = line === null ? 0 : (tree.getLineStarts()[line - 1] ?? 0) + column;
    return { state: 'error', message: message.replace(/ \(\d+:\d+\)$/, ''), offset };
  }
}

/** Finds mistakes that TypeScript parses without complaint and then leaves out of its output. */
function findDroppedSyntax(tree: TypeScript.SourceFile): TranspiledInput | undefined {
  const ts = compiler();
  const last = tree.statements.at(-1);
  // With a semicolon it is an overload, whose implementation comes in a later input.
  if (last && ts.isFunctionDeclaration(last) && lacksBody(last) && !last.getText(tree).endsWith(';')) {
    return { state: 'incomplete' };
  }
  const node = findNode(tree, (candidate) => faultIn(candidate) !== undefined);
  return node && { state: 'error', message: faultIn(node) ?? '', offset: node.getStart(tree) };
}

function faultIn(node: TypeScript.Node): string | undefined {
  const ts = compiler();
  if (ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node) || ts.isAccessor(node)) {
    return lacksBody(node) && !isOverload(node) ? 'A method needs a body' : undefined;
  }
  if (ts.isVariableDeclarationList(node) && node.declarations.length === 0) return 'A declaration needs a name';
  if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
    const stray = node.getChildren().some(({ kind }) => kind === ts.SyntaxKind.QuestionToken);
    return stray ? 'A property of an object cannot be optional' : undefined;
  }
  if (ts.isModifier(node) && ts.isStatement(node.parent) && !fitsStatement(node, node.parent)) {
    return `'${node.getText()}' cannot be used here`;
  }
  return undefined;
}

function fitsStatement({ kind }: TypeScript.Modifier, statement: TypeScript.Statement): boolean {
  const ts = compiler();
  const { AsyncKeyword, AbstractKeyword, ConstKeyword, DeclareKeyword, DefaultKeyword, ExportKeyword } = ts.SyntaxKind;
  if (kind === AsyncKeyword) return ts.isFunctionDeclaration(statement);
  if (kind === AbstractKeyword) return ts.isClassDeclaration(statement);
  return kind === ConstKeyword || kind === DeclareKeyword || kind === DefaultKeyword || kind === ExportKeyword;
}

function lacksBody(node: TypeScript.FunctionLikeDeclaration): boolean {
  const ts = compiler();
  const has = (declaration: TypeScript.Node, flag: TypeScript.ModifierFlags): boolean =>
    (ts.getCombinedModifierFlags(declaration as TypeScript.Declaration) & flag) !== 0;
  if (node.body || node.questionToken || has(node, ts.ModifierFlags.Abstract)) return false;
  return !ts.findAncestor(
    node,
    (outer) => has(outer, ts.ModifierFlags.Ambient) || ts.isInterfaceDeclaration(outer) || ts.isTypeNode(outer),
  );
}

function isOverload(node: TypeScript.FunctionLikeDeclaration): boolean {
  const implementation = node.parent.forEachChild((sibling) => {
    const { kind, name, body } = sibling as TypeScript.FunctionLikeDeclaration;
    return kind === node.kind && name?.getText() === node.name?.getText() && body;
  });
  return Boolean(implementation);
}
