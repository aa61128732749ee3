import { findSourceMap } from 'node:module';
import { isAbsolute } from 'node:path';
import { scriptAt } from '../engine/scripts.js';
import { beforeRewriting } from '../engine/typed-scripts.js';
import type { Location } from '../report.js';
import { fileOfUrl } from '../text/path.js';
import { splitLines } from '../text/row.js';
import { readIfPossible } from './files.js';
import { toLocation } from './place.js';
import { recentOriginals } from './source-map.js';
import { typedCode } from './typed-code.js';
import { typedScript, unitOf } from './unit.js';

/** Follows a stack frame's position through its script's source map. Lines and columns count from 1. */
export function originalLocation(file: string, line: number, column: number): Location {
  const script = file.startsWith('node:') ? undefined : (typedScript(file) ?? scriptAt(file));
  const point = { line: Math.max(0, line - 1), column: Math.max(0, column - 1) };
  const original = script && unitOf(script).originalOf(point);
  return original ? toLocation(original.file, original) : beforeRewriting({ file: fileOfUrl(file), line, column });
}

/** The same for a position in the text of a stack, where Node may have followed the map already. */
export function locationInStack(location: Location): Location {
  const { file, line, column } = location;
  const isFollowed = process.sourceMapsEnabled && isAbsolute(file) && findSourceMap(file);
  return isFollowed ? location : originalLocation(file, line, column);
}

/** The lines of a file that a `Location` names. */
export function linesOfFile(file: string): string[] | undefined {
  const path = fileOfUrl(file);
  const text =
    typedCode.get(file)?.source ??
    recentOriginals.get(path)?.content ??
    readIfPossible(path) ??
    scriptAt(file)?.source();
  return text === undefined ? undefined : splitLines(text);
}
