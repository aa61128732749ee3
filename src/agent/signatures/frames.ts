import { findSourceMap } from 'node:module';
import { isAbsolute } from 'node:path';
import type { Location } from '../../protocol/report.js';
import { fileOfUrl } from '../../text/path.js';
import { splitLines } from '../../text/row.js';
import { scriptAt } from '../inspector/scripts.js';
import { beforeRewriting, typedCode } from '../inspector/typed-scripts.js';
import { isInstalled, isTypeScript } from '../loader/paths.js';
import { toLocation } from './definition.js';
import { readIfPossible } from './files.js';
import { recentOriginals } from './source-map.js';
import { typedScript, unitOf } from './unit.js';

interface NamedFrame {
  name: string;
  location: Location;
}

/** Follows a stack frame through its script's source map. Lines and columns count from 1. */
export function originalFrame({ name, location: { file, line, column } }: NamedFrame): NamedFrame {
  const script = file.startsWith('node:') ? undefined : (typedScript(file) ?? scriptAt(file));
  const point = { line: Math.max(0, line - 1), column: Math.max(0, column - 1) };
  const unit = script && unitOf(script);
  const original = unit?.originalOf(point);
  if (!unit || !original) return { name, location: beforeRewriting({ file: fileOfUrl(file), line, column }) };
  return { name: unit.originalName(name, point), location: toLocation(original.file, original) };
}

export function originalLocation(file: string, line: number, column: number): Location {
  return originalFrame({ name: '', location: { file, line, column } }).location;
}

/** The same for a frame in the text of a stack, where Node may have followed the map already. */
export function frameInStack(frame: NamedFrame): NamedFrame {
  const { file } = frame.location;
  const hasMap = (): boolean => (isTypeScript(file) && !isInstalled(file)) || findSourceMap(file) !== undefined;
  return process.sourceMapsEnabled && isAbsolute(file) && hasMap() ? frame : originalFrame(frame);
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
