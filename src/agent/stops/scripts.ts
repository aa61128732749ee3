import { fileOfUrl } from '../../text/path.js';
import { isUsersFile } from '../describe/errors/stack.js';
import type { CompiledPoint } from '../inspector/control.js';
import { attempt } from '../inspector/guard.js';
import type { Script } from '../inspector/scripts.js';
import { isInstalled } from '../loader/paths.js';
import { loadSourceMap, type SourceMap } from '../signatures/source-map.js';
import { typedCode } from '../signatures/typed-code.js';

// Which scripts are the user's own, and where a line that they wrote is in what V8 compiled.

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
export function isGenerated(script: Script, { lineNumber, columnNumber = 0 }: CompiledPoint): boolean {
  const map = mapOf(script);
  return map !== undefined && !map.originalOf({ line: lineNumber, column: columnNumber }) && !map.hasLostOriginal;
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
