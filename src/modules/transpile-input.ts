import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import type TypeScript from 'typescript';
import { baseOptions, codeOf, compiler, firstSyntaxError, mapOf, messageOf, type RawSourceMap } from './compiler.js';
import { findDroppedSyntax } from './dropped-syntax.js';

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

function couldContinue({ code, start, file }: TypeScript.DiagnosticWithLocation): boolean {
  if (code === UNTERMINATED_COMMENT || code === UNTERMINATED_TEMPLATE) return true;
  return start >= file.endOfFileToken.pos && !UNTERMINATED_ON_ITS_LINE.includes(code);
}

/** Removes what the compiler adds to mark a module, and lets an enum entered again replace the old one. */
function asScript(tree: TypeScript.SourceFile): TypeScript.SourceFile {
  const ts = compiler();
  const isMarker = (statement: TypeScript.Statement): boolean =>
    ts.getOriginalNode(statement).pos < 0 &&
    (ts.isExportDeclaration(statement) ||
      (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)));
  const statements = tree.statements.filter((statement) => !isMarker(statement)).map(startEnumEmpty);
  return ts.factory.updateSourceFile(tree, ts.setTextRange(ts.factory.createNodeArray(statements), tree.statements));
}

function startEnumEmpty(statement: TypeScript.Statement): TypeScript.Statement {
  const ts = compiler();
  const { factory } = ts;
  const original = ts.getOriginalNode(statement);
  if (!ts.isVariableStatement(statement) || !ts.isEnumDeclaration(original)) return statement;
  const empty = factory.createObjectLiteralExpression();
  const declaration = factory.createVariableDeclaration(original.name.text, undefined, undefined, empty);
  return factory.updateVariableStatement(
    statement,
    statement.modifiers,
    factory.createVariableDeclarationList([declaration]),
  );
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
