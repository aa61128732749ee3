import { type AnyNode, type Options, parse } from 'acorn';
import { fileOfUrl } from '../../text/path.js';
import { Text } from '../../text/source-text.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { assignedBy, declaredBy, hoistedIn, isFunctionLike, localNames, namesIn, walk } from '../evaluate/syntax.js';
import { type CompiledPoint, stopPoints } from '../inspector/control.js';
import { attempt } from '../inspector/guard.js';
import type { Script, ScriptPosition } from '../inspector/scripts.js';
import { typedCode } from '../inspector/typed-scripts.js';
import { isInstalled } from '../loader/paths.js';
import { Recent } from '../signatures/files.js';
import { loadSourceMap, type SourceMap } from '../signatures/source-map.js';

// What V8's debugger does not tell about a script, and its path, its source map and its text do.

/** False for installed packages too, and for the module through which objscope imports. */
export function isOwnFile(file: string): boolean {
  return isUsersFile(file) && !isInstalled(file) && !file.endsWith('[prompt]');
}

const maps = new WeakMap<Script, SourceMap | undefined>();

function mapOf(script: Script): SourceMap | undefined {
  const { sourceMapURL, url } = script;
  if (sourceMapURL && !maps.has(script) && !typedCode.has(url)) {
    const loaded = attempt(() => loadSourceMap(sourceMapURL, fileOfUrl(url)));
    maps.set(script, loaded.state === 'value' ? (loaded.value as SourceMap) : undefined);
  }
  return maps.get(script);
}

/** True for code that a compiler added, such as a wrapper or a helper. */
export function isGenerated(script: Script, point: CompiledPoint): boolean {
  const map = mapOf(script);
  if (!map) return false;
  const originalOf = ({ lineNumber, columnNumber = 0 }: CompiledPoint) =>
    map.originalOf({ line: lineNumber, column: columnNumber });
  if (!originalOf(point)) return !map.hasLostOriginal;
  // Some maps lead from the whole of a helper function to the very start of the file.
  const isAtStart = (at: CompiledPoint): boolean => originalOf(at)?.line === 0 && originalOf(at)?.column === 0;
  return isAtStart(point) && stopPoints(script, point, 'function').every(isAtStart);
}

/** Where a line of a file is in a script, which may be that file or be compiled from it. `wanted` may be a path's end. */
export function compiledPoint(script: Script, wanted: string, line: number): CompiledPoint | undefined {
  const isWanted = (file: string): boolean =>
    `/${file}`.replaceAll('\\', '/').endsWith(`/${wanted.replaceAll('\\', '/')}`);
  const file = fileOfUrl(script.url);
  if (!isUsersFile(file)) return undefined;
  // Reading the map of every installed file would slow the program's start.
  const map = !isInstalled(file) || isInstalled(`/${wanted}`) || isWanted(file) ? mapOf(script) : undefined;
  const source = map?.sources.find((name) => isWanted(fileOfUrl(name)));
  if (!map || source === undefined) return isWanted(file) ? { lineNumber: line - 1, columnNumber: 0 } : undefined;
  const point = map.compiledFrom(source, line - 1);
  return point && { lineNumber: point.line, columnNumber: point.column };
}

const LARGEST_PARSED = 2_000_000;
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
};

const trees = new Recent<Script, { text: Text; tree: AnyNode } | undefined>();

/** The nodes that hold a position, innermost first. Undefined for a script that is too large or cannot be parsed. */
function nodesAround({ script, line, column }: ScriptPosition): AnyNode[] | undefined {
  if (!trees.has(script)) {
    const source = script.source() ?? '';
    const tree = source.length > LARGEST_PARSED ? undefined : attempt(() => parse(source, OPTIONS));
    trees.set(script, tree?.state === 'value' ? { text: new Text(source), tree: tree.value as AnyNode } : undefined);
  }
  const parsed = trees.get(script);
  if (!parsed) return undefined;
  const offset = parsed.text.offsetAt(line, column);
  const nodes: AnyNode[] = [];
  walk(parsed.tree, (node) => {
    // V8 puts the return of `() => x` just after the `x`.
    const end = node.type === 'ArrowFunctionExpression' && node.expression ? node.end + 1 : node.end;
    const holds = node === parsed.tree || (node.start <= offset && offset < end);
    if (holds) nodes.unshift(node);
    return holds;
  });
  return nodes;
}

function statementsIn(node: AnyNode): (AnyNode | null | undefined)[] {
  if (node.type === 'SwitchStatement') return node.cases.flatMap(({ consequent }) => consequent);
  if (node.type === 'ForStatement') return [node.init];
  if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') return [node.left];
  const body: AnyNode[] = 'body' in node && Array.isArray(node.body) ? node.body : [];
  return body.map((statement) => (statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement));
}

/** Whether a name is a constant or an import at this position. Undefined when the script cannot be read. */
export function isConstantAt(position: ScriptPosition, name: string): boolean | undefined {
  const nodes = nodesAround(position);
  for (const node of nodes ?? []) {
    const declaration = statementsIn(node).find((statement) => declaredBy(statement).includes(name));
    if (declaration?.type === 'VariableDeclaration') return declaration.kind !== 'let' && declaration.kind !== 'var';
    if (declaration) return declaration.type === 'ImportDeclaration';
    if (localNames(node).includes(name)) return false;
  }
  return nodes && false;
}

/** The names that an ES module declares at its top. */
export function moduleNamesAt(position: ScriptPosition): string[] {
  const program = position.script.isModule ? nodesAround(position)?.at(-1) : undefined;
  return program ? statementsIn(program).flatMap(declaredBy) : [];
}

/** Whether a function or a block around this position declares a name. */
export function isLocalAt(position: ScriptPosition, name: string): boolean {
  return nodesAround(position)?.some((node) => localNames(node).includes(name)) ?? false;
}

/** Where the `catch` of the same function begins that guards this position. */
export function catchAround(position: ScriptPosition): CompiledPoint | undefined {
  const nodes = nodesAround(position) ?? [];
  for (const [index, node] of nodes.entries()) {
    if (isFunctionLike(node)) break;
    if (node.type !== 'TryStatement' || !node.handler || node.block !== nodes[index - 1]) continue;
    const point = trees.get(position.script)?.text.pointAt(node.handler.body.start);
    return point && { lineNumber: point.line, columnNumber: point.column };
  }
  return undefined;
}

/** A script that cannot be read is taken to have a `catch`. */
export function isGuardedAt(position: ScriptPosition): boolean {
  return catchAround(position) !== undefined || !nodesAround(position);
}

/** Whether two positions are in one statement, or in the head of one. */
export function isInOneStatement(...positions: [ScriptPosition, ScriptPosition]): boolean {
  const [first, second] = positions.map((position) =>
    nodesAround(position)?.find((node) => /(Statement|Declaration)$/.test(node.type) || isFunctionLike(node)),
  );
  return first !== undefined && first === second;
}

export function isInAsyncFunction(position: ScriptPosition): boolean {
  const around = nodesAround(position)?.find(isFunctionLike);
  return !around || ('async' in around && around.async);
}

export function isInGenerator(position: ScriptPosition): boolean {
  const around = nodesAround(position)?.find(isFunctionLike);
  return around !== undefined && 'generator' in around && around.generator;
}

/** The parameters and outermost variables of the function around a position that nothing assigns to. */
export function fixedNamesAt(position: ScriptPosition): string[] {
  const around = nodesAround(position)?.find(isFunctionLike);
  if (!around || !('params' in around)) return [];
  const assigned = new Set(hoistedIn(around));
  walk(around, (node) => {
    for (const { name } of assignedBy(node)) assigned.add(name);
    return true;
  });
  const names = [...around.params.flatMap(namesIn), ...statementsIn(around.body).flatMap(declaredBy)];
  return names.filter((name) => !assigned.has(name));
}

/** Whether the function around `from`, if there is one, has ended before `to`. */
export function leavesFunction(from: ScriptPosition, to: ScriptPosition): boolean {
  const around = nodesAround(from)?.find(isFunctionLike);
  return around !== undefined && !nodesAround(to)?.includes(around);
}
