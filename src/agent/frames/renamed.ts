import { Text } from '../../text/source-text.js';
import type { ScriptPosition } from '../inspector/scripts.js';
import { type Unit, unitOf } from '../signatures/unit.js';

// In CommonJS and in test runners, a compiler turns the import `gross` into `price_1.gross`, and the export `RATE` into
// `exports.RATE`. V8 has no variable of either name. The source map tells which member stands for which name.

export interface Renamed {
  name: string;
  /** The variable that the compiled code reads it from. */
  holder: string;
  /** Absent for `import * as name`, which is the holder itself. */
  key?: string;
  isConstant: boolean;
}

type Binding = Omit<Renamed, 'holder'>;

const NAME = String.raw`[\p{ID_Continue}$]+`;
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;
const IMPORT = /\bimport\b((?:[\p{ID_Continue}$\s,*{}]|\/\/.*\n|\/\*[^*]*\*\/){1,5000}?)\bfrom\s*['"]/gu;
const SPECIFIER = new RegExp(String.raw`(?:(${NAME}|\*)\s+as\s+)?(${NAME})`, 'gu');
const EXPORT = new RegExp(String.raw`\bexport\s+(const|let|var)\s+(${NAME})`, 'gu');
const MEMBER = new RegExp(String.raw`(?<![\p{ID_Continue}$]|[^.]\.)(${NAME})\.(${NAME})`, 'gu');
const NAME_AND_KEY = new RegExp(String.raw`(${NAME})(?:\.(${NAME}))?`, 'uy');

/** The imports and the exported variables of a source file, which may be TypeScript. */
function bindingsIn(source: string): Map<string, Binding> {
  const bindings = new Map<string, Binding>();
  for (const [, written = ''] of source.matchAll(IMPORT)) {
    const clause = written.replace(COMMENT, '');
    for (const { 1: imported, 2: name = '', index } of clause.matchAll(SPECIFIER)) {
      const key = imported ?? (clause.slice(0, index).includes('{') ? name : 'default');
      bindings.set(name, { name, key: key === '*' ? undefined : key, isConstant: true });
    }
  }
  for (const [, keyword, name = ''] of source.matchAll(EXPORT))
    bindings.set(name, { name, key: name, isConstant: keyword === 'const' });
  return bindings;
}

function findRenamed(unit: Unit, compiled: string, original: Text): Renamed[] {
  const wanted = bindingsIn(original.content);
  const text = new Text(compiled);
  const found: Renamed[] = [];
  for (const { 1: holder = '', 2: key, index } of compiled.matchAll(MEMBER)) {
    if (wanted.size === 0) break;
    const place = unit.originalOf(text.pointAt(index));
    if (place?.text !== original) continue;
    NAME_AND_KEY.lastIndex = original.offsetAt(place.line, place.column);
    const [, name = '', writtenKey] = NAME_AND_KEY.exec(original.content) ?? [];
    const binding = wanted.get(name);
    if (!binding || holder === name || key !== (binding.key ?? writtenKey)) continue;
    found.push({ ...binding, holder });
    wanted.delete(name);
  }
  return found;
}

const known = new WeakMap<Text, Renamed[]>();

/** The names that the source file around a position has, and that its compiled code reads from elsewhere. */
export function renamedAt({ script, line, column }: ScriptPosition): Renamed[] {
  const unit = script.sourceMapURL ? unitOf(script) : undefined;
  const original = unit?.originalOf({ line, column })?.text;
  if (!unit || !original) return [];
  const renamed = known.get(original) ?? findRenamed(unit, script.source() ?? '', original);
  known.set(original, renamed);
  return renamed;
}
