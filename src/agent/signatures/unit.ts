import { fileOfUrl, shortPath } from '../../text/path.js';
import { type Point, Text } from '../../text/source-text.js';
import type { Script } from '../inspector/scripts.js';
import { beforeRewriting, type TypedCode, typedCode } from '../inspector/typed-scripts.js';
import { isTypeScript } from '../loader/paths.js';
import { Recent, readIfPossible } from './files.js';
import { loadSourceMap, namesAround, type Original, SourceMap } from './source-map.js';

/** A script that V8 compiled, and the way back to what was written. */
export class Unit {
  readonly file: string;
  readonly #script: Script;
  readonly #typed: TypedCode | undefined;
  readonly #map: SourceMap | undefined;
  readonly #mapFault: string | undefined;
  #written: Text | null | undefined;
  #compiled: Text | undefined;

  constructor(script: Script) {
    this.#script = script;
    this.file = fileOfUrl(script.url);
    this.#typed = typedCode.get(script.url);
    try {
      if (this.#typed?.map) this.#map = new SourceMap(this.#typed.map);
      else if (script.sourceMapURL) this.#map = loadSourceMap(script.sourceMapURL, this.file);
    } catch (error) {
      this.#mapFault = (error as Error).message;
    }
  }

  /** Why the script's source map was not followed. */
  get problem(): string | undefined {
    const fault = this.#mapFault ?? (this.#map?.hasLostOriginal ? 'leads to a missing file' : undefined);
    return fault && `the source map of ${shortPath(this.file)} ${fault}`;
  }

  get mayBeTranslation(): boolean {
    return this.#map !== undefined || isTypeScript(this.file);
  }

  /** Undefined unless the script is a translation. Node's own way of removing types keeps every position. */
  originalOf(point: Point): (Original & Point) | undefined {
    if (this.#map) return this.#map.originalOf(this.#beforeRewriting(point));
    const text = isTypeScript(this.file) && !this.#script.sourceMapURL ? this.#writtenText() : undefined;
    return text && { file: this.file, text, line: point.line, column: point.column };
  }

  /** A frame's name, such as `t.total`, with the names that a minifier replaced put back: `Cart.total`. */
  originalName(name: string, { line, column }: Point): string {
    if (!this.#map?.hasNames || name === '') return name;
    this.#compiled ??= new Text(this.#script.source() ?? '');
    const text = this.#compiled;
    const names = namesAround(text, text.offsetAt(line, column));
    return name.replace(/[\w$]+/g, (word) => {
      const start = names.get(word);
      return (start === undefined ? undefined : this.#map?.nameAt(text.pointAt(start))) ?? word;
    });
  }

  /** Where a function starts, given its source and a point in it. */
  find(source: string, point: Point): { text: Text; start: number } | undefined {
    if (this.file.startsWith('node:')) return undefined;
    const written = this.#writtenText();
    const asWritten = this.#typed ? undefined : written?.startOf(source, point);
    if (written && asWritten !== undefined) return { text: written, start: asWritten };
    // Asking the engine for a file's text is slow, so that waits until the file is found to have changed.
    this.#compiled ??= new Text(this.#script.source() ?? '');
    const start = this.#compiled.startOf(source, point);
    if (start === undefined) return undefined;
    if (!this.#typed || this.#map || !written) return { text: this.#compiled, start };
    const { line, column } = this.#beforeRewriting(this.#compiled.pointAt(start));
    return { text: written, start: written.offsetAt(line, column) };
  }

  #writtenText(): Text | undefined {
    if (this.#written === undefined) {
      const content = this.#typed?.source ?? readIfPossible(this.file);
      this.#written = content === undefined ? null : new Text(content);
    }
    return this.#written ?? undefined;
  }

  #beforeRewriting({ line, column }: Point): Point {
    return { line, column: beforeRewriting({ file: this.file, line: line + 1, column: column + 1 }).column - 1 };
  }
}

const recent = new Recent<Script | TypedCode, Unit>();

export function unitOf(script: Script): Unit {
  const key = typedCode.get(script.url) ?? script;
  const unit = recent.get(key) ?? new Unit(script);
  recent.set(key, unit);
  return unit;
}

/** The script of an input, without asking the debugger. */
export function typedScript(name: string): Script | undefined {
  const code = typedCode.get(name);
  return code && { url: name, sourceMapURL: undefined, source: () => code.compiled };
}
