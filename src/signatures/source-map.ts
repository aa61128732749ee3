import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  AnyMap,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  type SectionedSourceMapInput,
  sourceContentFor,
} from '@jridgewell/trace-mapping';
import { fileOfUrl } from '../text/path.js';
import { type Point, Text } from '../text/source-text.js';
import { readBounded } from './files.js';
import { Recent } from './recent.js';

/** Parsing a larger map would freeze the prompt. */
const LARGEST_MAP = 12_000_000;

/** A file as its author wrote it. */
export interface Original {
  file: string;
  text: Text;
}

/** The originals that lookups lately led to, by file. Some exist only inside their map. */
export const recentOriginals = new Recent<string, Text>();

export class SourceMap {
  readonly #map: ReturnType<typeof AnyMap>;
  readonly #originals = new Map<string, Original | undefined>();

  /** Throws when the map is broken. */
  constructor(map: SectionedSourceMapInput, url?: string) {
    this.#map = AnyMap(map, url);
    // The mappings are decoded on first use.
    originalPositionFor(this.#map, { line: 1, column: 0 });
  }

  /** Undefined for generated code with no original, and for an original whose text cannot be had. */
  originalOf({ line, column }: Point): (Original & Point) | undefined {
    const wanted = { line: line + 1, column };
    let found = originalPositionFor(this.#map, wanted);
    if (found.source === null) found = originalPositionFor(this.#map, { ...wanted, bias: LEAST_UPPER_BOUND });
    if (found.source === null) return undefined;
    if (!this.#originals.has(found.source)) this.#originals.set(found.source, this.#read(found.source));
    const original = this.#originals.get(found.source);
    if (original) recentOriginals.set(original.file, original.text);
    return original && { ...original, line: found.line - 1, column: found.column };
  }

  /** True once a lookup has led to a file that is neither in the map nor on disk. */
  get hasLostOriginal(): boolean {
    return [...this.#originals.values()].includes(undefined);
  }

  #read(source: string): Original | undefined {
    const file = fileOfUrl(source);
    try {
      return { file, text: new Text(sourceContentFor(this.#map, source) ?? readBounded(file)) };
    } catch {
      return undefined;
    }
  }
}

/** Loads the map that a script points to, from its own text or from a file. Throws the reason when it cannot. */
export function loadSourceMap(reference: string, file: string): SourceMap {
  const scriptUrl = isAbsolute(file) ? pathToFileURL(file).href : undefined;
  const inline = /^data:[^,]*?(;base64)?,/.exec(reference);
  if (inline && reference.length > (LARGEST_MAP * 4) / 3) throw new Error('is too large');
  const url = inline || !URL.canParse(reference, scriptUrl) ? scriptUrl : new URL(reference, scriptUrl).href;
  if (!inline && !(scriptUrl && url?.startsWith('file:'))) throw new Error('is not a local file');
  const json = inline ? undefined : readBounded(fileOfUrl(url ?? ''), LARGEST_MAP);
  try {
    const data = reference.slice(inline?.[0].length);
    const decoded = json ?? (inline?.[1] ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data));
    return new SourceMap(JSON.parse(decoded.replace(/^\)\]\}'.*/, '')), url);
  } catch {
    throw new Error('is broken');
  }
}
