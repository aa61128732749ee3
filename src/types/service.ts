import ts from 'typescript';
import type { ServiceAnswers, ServiceRequest, Suggestions } from '../protocol/language-service.js';
import type { Parameter, Signature } from '../protocol/report.js';
import { commentOf, printNode } from '../text/outline.js';
import { parameterText, withTupleSpread } from '../text/signature.js';
import { closersOf, openBrackets, tokensOf } from '../text/tokens.js';
import { nodesAround, type Opened, SessionProject } from './session.js';

// Answers questions about typed code with TypeScript's language service. Nothing is run.

const FORMAT =
  ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType;

/** These object to TypeScript's syntax in a JavaScript file, where a frame may put typed code. */
function isAboutJavaScript({ code }: ts.Diagnostic): boolean {
  return code >= 8000 && code < 9000;
}

/** A module goes by its package's name, and not by the path of its declarations. */
function withShortPaths(text: string): string {
  return text.replace(
    /import\((['"])[^'"]*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/'"]+)[^)]*\)/g,
    "import('$2')",
  );
}

function typeText(checker: ts.TypeChecker, type: ts.Type, flags = ts.TypeFormatFlags.None): string {
  return withShortPaths(checker.typeToString(type, undefined, FORMAT | flags)).replaceAll('; }', ' }');
}

/** As its author wrote it, unless type arguments have changed it. */
function declaredText(checker: ts.TypeChecker, symbol: ts.Symbol): string {
  const [declaration, type] = [symbol.valueDeclaration, checker.getTypeOfSymbol(symbol)];
  const written = (declaration as ts.ParameterDeclaration | undefined)?.type;
  const isAsWritten =
    declaration && written && !ts.isFunctionLike(declaration) && checker.getTypeAtLocation(declaration) === type;
  return isAsWritten ? printNode(ts, written) : typeText(checker, type);
}

function withoutUndefined(type: string): string {
  return type.replace(/ \| undefined$/, '');
}

function isOptional({ flags }: ts.Symbol): boolean {
  return (flags & ts.SymbolFlags.Optional) !== 0;
}

function keyDeclaration(checker: ts.TypeChecker, symbol: ts.Symbol): Suggestions['only'] {
  const type = declaredText(checker, symbol);
  const comment = symbol.declarations?.map((declaration) => commentOf(ts, declaration)).find(Boolean);
  return { text: `${symbol.name}${isOptional(symbol) ? `?: ${withoutUndefined(type)}` : `: ${type}`}`, comment };
}

type Call = ts.CallExpression | ts.NewExpression;

function alternativesOf(checker: ts.TypeChecker, type: ts.Type | undefined): ts.Type[] {
  const bound = type && (checker.getBaseConstraintOfType(type) ?? type);
  return !bound ? [] : bound.isUnion() ? bound.types : [bound];
}

function expectedAt(checker: ts.TypeChecker, overload: ts.Signature, position: number): ts.Type[] {
  return alternativesOf(checker, overload.getTypeParameterAtPosition(position));
}

/** Whether an overload takes the arguments that a call has before this position. */
function fitsBefore(checker: ts.TypeChecker, overload: ts.Signature, call: Call, position: number): boolean {
  return (call.arguments ?? []).slice(0, position).every((arg, index) => {
    const given = alternativesOf(checker, checker.getTypeAtLocation(arg));
    return expectedAt(checker, overload, index).some((type) =>
      given.some((one) => checker.isTypeAssignableTo(one, type)),
    );
  });
}

/**
 * What each overload that fits the earlier arguments expects of an expression in an argument. The service itself goes by
 * one overload, and with half an argument typed that is often not the one meant.
 */
function expectedTypes(checker: ts.TypeChecker, node: ts.Node): ts.Type[] {
  const { parent } = node;
  const within = (holder: ts.Node, part: (type: ts.Type) => ts.Type | undefined): ts.Type[] =>
    expectedTypes(checker, holder).flatMap((type) => alternativesOf(checker, part(type)));
  if (ts.isArrayLiteralExpression(parent)) return within(parent, (type) => type.getNumberIndexType());
  if (ts.isPropertyAssignment(parent) && parent.initializer === node) {
    return within(parent.parent, (type) => {
      const property = type.getProperty((parent.name as ts.Identifier).text);
      return property && checker.getTypeOfSymbol(property);
    });
  }
  if (!ts.isCallOrNewExpression(parent)) return [];
  const position = parent.arguments?.indexOf(node as ts.Expression) ?? -1;
  if (position < 0) return [];
  const callee = checker.getTypeAtLocation(parent.expression).getNonNullableType();
  const overloads = ts.isNewExpression(parent) ? callee.getConstructSignatures() : callee.getCallSignatures();
  return overloads
    .filter((overload) => fitsBefore(checker, overload, parent, position))
    .flatMap((overload) => expectedAt(checker, overload, position));
}

interface Entry {
  name: string;
  symbol?: ts.Symbol;
}

/** The strings, or the keys not yet written, that any overload takes at the last of these nodes. */
function entriesOfOverloads(checker: ts.TypeChecker, nodes: ts.Node[]): Entry[] {
  const last = nodes.at(-1) as ts.Node;
  if (ts.isStringLiteralLike(last))
    return expectedTypes(checker, last).flatMap((type) => (type.isStringLiteral() ? { name: type.value } : []));
  const isKey = ts.isIdentifier(last) && ts.isShorthandPropertyAssignment(last.parent);
  const object = isKey ? last.parent.parent : last;
  if (!ts.isObjectLiteralExpression(object)) return [];
  const written = object.properties.filter(({ name }) => name !== last).map(({ name }) => name?.getText());
  return expectedTypes(checker, object)
    .filter((type) => isOptions(checker, type))
    .flatMap((type) => type.getProperties())
    .filter(({ name }) => !written.includes(name))
    .map((symbol) => ({ name: symbol.name, symbol }));
}

/** Nobody writes a string, an array or a URL as an object literal. */
function isOptions(checker: ts.TypeChecker, type: ts.Type): boolean {
  const needsMethod = (symbol: ts.Symbol): boolean =>
    (symbol.flags & ts.SymbolFlags.Method) !== 0 && !isOptional(symbol);
  return !checker.getPropertiesOfType(checker.getApparentType(type)).some(needsMethod);
}

function suggestionsAt({ service, program, source, positionOf }: Opened, typed: string): ServiceAnswers['suggestions'] {
  const [checker, position] = [program.getTypeChecker(), positionOf(Infinity)];
  const nodes = nodesAround(source, position - 1);
  const found = service.getCompletionsAtPosition(source.fileName, position, {
    includeSymbol: true,
    includeCompletionsWithInsertText: true,
  });
  // Elsewhere the service lists the globals. In JavaScript it adds every word of the file, as a warning.
  const isTyped = found?.isMemberCompletion || ts.isStringLiteralLike(nodes.at(-1) ?? source);
  const listed = (isTyped && found?.entries.filter(({ kind }) => kind !== ts.ScriptElementKind.warning)) || [];
  const entries = [...listed, ...entriesOfOverloads(checker, nodes)];
  if (!isTyped && entries.length === 0) return null;
  const names = [...new Set(entries.map(({ name }) => name))];
  const fitting = names.filter((name) => name.startsWith(typed));
  const symbols = entries.flatMap(({ name, symbol }) =>
    symbol && name === (fitting.length === 1 ? fitting[0] : typed) ? symbol : [],
  );
  // One overload may demand `recursive: true`, where the key in general is `recursive?: boolean`.
  const meant = symbols.find(isOptional) ?? symbols[0];
  return { names, only: meant && keyDeclaration(checker, meant) };
}

function parameterOf(checker: ts.TypeChecker, symbol: ts.Symbol): Parameter {
  const node = symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
  const optional = node?.questionToken !== undefined || node?.initializer !== undefined;
  const type = declaredText(checker, symbol);
  return {
    name: node ? printNode(ts, node.name) : symbol.name,
    // A parameter of plain JavaScript has no type to tell.
    type: type === 'any' && !node?.type ? undefined : optional ? withoutUndefined(type) : type,
    default: node?.initializer && printNode(ts, node.initializer),
    optional,
    rest: node?.dotDotDotToken !== undefined,
  };
}

function signatureOf(checker: ts.TypeChecker, signature: ts.Signature, name: string): Signature {
  const declared = signature.parameters.map((symbol) => parameterOf(checker, symbol));
  const params = withTupleSpread(declared) ?? declared;
  const returns = typeText(checker, signature.getReturnType());
  return { text: `${name}(${params.map(parameterText).join(', ')}): ${returns}`, params, returns, from: 'declaration' };
}

/** The call is left open, which tells the compiler that more arguments may follow. */
function overloadAt({ program, source }: Opened, parenthesis: number, argument: number): ServiceAnswers['overload'] {
  const checker = program.getTypeChecker();
  const call = nodesAround(source, parenthesis).findLast(ts.isCallOrNewExpression);
  const candidates: ts.Signature[] = [];
  const resolved = call && checker.getResolvedSignature(call, candidates, argument + 1);
  if (!resolved || candidates.length === 0) return null;
  // When half an argument fits no overload, the compiler's choice ignores the whole ones before it, and its own start.
  const ways = [resolved, ...candidates.filter(({ parameters }) => parameters.length > argument)];
  const fitting = ways.filter((overload) => fitsBefore(checker, overload, call, argument));
  const half = call.arguments?.[argument];
  const takesHalf = (overload: ts.Signature): boolean =>
    half !== undefined &&
    ts.isStringLiteralLike(half) &&
    expectedAt(checker, overload, argument).some((type) =>
      type.isStringLiteral()
        ? type.value.startsWith(half.text)
        : checker.isTypeAssignableTo(checker.getTypeAtLocation(half), type),
    );
  const signature = fitting.find(takesHalf) ?? fitting[0] ?? resolved;
  const name = `${ts.isNewExpression(call) ? 'new ' : ''}${/[\w$#]*$/.exec(call.expression.getText())?.[0]}`;
  return { signature: signatureOf(checker, signature, name), otherOverloads: candidates.length - 1 };
}

/** One line if that fits, and otherwise a line for each field. */
function typeLines(checker: ts.TypeChecker, type: ts.Type, width: number): string[] {
  const line = typeText(checker, type, ts.TypeFormatFlags.NoTruncation);
  const overloads = type.getCallSignatures();
  // A name alone tells nothing of a function or of a choice.
  if (type.aliasSymbol && (type.isUnion() || overloads.length > 0))
    return [line, `  = ${typeText(checker, type, ts.TypeFormatFlags.InTypeAlias)}`];
  if (overloads.length > 1 && line.startsWith('{') && type.getProperties().length === 0) {
    const flags = FORMAT | ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.WriteArrowStyleSignature;
    return overloads.map((overload) => withShortPaths(checker.signatureToString(overload, undefined, flags)));
  }
  const flags = FORMAT | ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.MultilineObjectLiterals;
  const node = line.length > width && checker.typeToTypeNode(type, undefined, flags | ts.NodeBuilderFlags.IgnoreErrors);
  if (!node) return [line];
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const text = printer.printNode(ts.EmitHint.Unspecified, node, ts.createSourceFile('', '', ts.ScriptTarget.Latest));
  return withShortPaths(text)
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2))
    .split('\n');
}

function firstLineOf({ messageText }: ts.Diagnostic): string {
  return typeof messageText === 'string' ? messageText : messageText.messageText;
}

function typeOf({ program, source, positionOf }: Opened, width = Infinity): ServiceAnswers['type'] {
  const [start, end] = [positionOf(0), positionOf(Infinity)];
  const isInCode = ({ start: at = 0 }: ts.Diagnostic): boolean => start <= at && at <= end;
  const syntaxError = program.getSyntacticDiagnostics(source).find((one) => isInCode(one) && !isAboutJavaScript(one));
  if (syntaxError) return { syntaxError: firstLineOf(syntaxError) };
  const checker = program.getTypeChecker();
  const type = checker.getTypeAtLocation(nodesAround(source, start).at(-1) ?? source);
  const doubt = type.flags & ts.TypeFlags.Any ? program.getSemanticDiagnostics(source).find(isInCode) : undefined;
  return { lines: typeLines(checker, type, width), doubt: doubt && withShortPaths(firstLineOf(doubt)) };
}

let project: SessionProject | undefined;

export function answerAboutCode(request: ServiceRequest): ServiceAnswers[keyof ServiceAnswers] {
  const { sources, code } = request;
  if (project?.directory !== sources.directory) project = new SessionProject(sources.directory);
  if (request.wants === 'type') return typeOf(project.open(sources, `(${code}\n)`), request.width);
  if (request.wants === 'overload') {
    const tokens = tokensOf(code.slice(request.parenthesis + 1));
    // After a comma, only an overload with one more parameter fits.
    const next = tokens.at(-1)?.value === ',' && openBrackets(tokens).length === 0 ? ' null as any' : '';
    const opened = project.open(sources, code, next + closersOf(tokens));
    return overloadAt(opened, opened.positionOf(request.parenthesis), request.argument);
  }
  const opened = project.open(sources, code, closersOf(tokensOf(code)));
  return suggestionsAt(opened, request.typed);
}
