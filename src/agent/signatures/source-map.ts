import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  AnyMap,
  eachMapping,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  type SectionedSourceMapInput,
  sourceContentFor,
  traceSegment,
} from '@jridgewell/trace-mapping';
import type { AnyNode } from 'acorn';
import { fileOfUrl } from '../../text/path.js';
import { type Point, Text } from '../../text/source-text.js';
import { parseJavaScript } from '../evaluate/parse.js';
import { walk } from '../evaluate/syntax.js';
import { Recent, readBounded } from './files.js';

/** Parsing a larger map would freeze the prompt. */
const LARGEST_MAP = 12_000_000;

const LARGEST_PARSED_SCRIPT = 3_000_000;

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

  /** The original files, as URLs. */
  get sources(): string[] {
    return this.#map.resolvedSources;
  }

  /** Where the code of an original line starts, or that of the next line that has any. */
  compiledFrom(source: string, line: number): Point | undefined {
    let best: (Point & { originalLine: number }) | undefined;
    eachMapping(this.#map, ({ source: name, originalLine, generatedLine, generatedColumn }) => {
      if (name !== source || originalLine === null || originalLine <= line) return;
      if (!best || originalLine < best.originalLine)
        best = { line: generatedLine - 1, column: generatedColumn, originalLine };
    });
    return best;
  }

  get hasNames(): boolean {
    return this.#map.names.length > 0;
  }

  /** The original name of the identifier that starts at this point. */
  nameAt({ line, column }: Point): string | undefined {
    const segment = traceSegment(this.#map, line, column);
    return segment?.length === 5 && segment[0] === column ? this.#map.names[segment[4]] : undefined;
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

const trees = new WeakMap<Text, AnyNode | undefined>();

/** The names of the functions and classes that enclose an offset in a script, each with the offset of its declaration. */
export function namesAround(script: Text, offset: number): Map<string, number> {
  if (!trees.has(script) && script.content.length <= LARGEST_PARSED_SCRIPT) {
    const parsed = parseJavaScript(script.content);
    trees.set(script, parsed.state === 'ok' ? parsed.program : undefined);
  }
  const tree = trees.get(script);
  const names = new Map<string, number>();
  if (!tree) return names;
  walk(tree, (node) => {
    if (offset < node.start || offset >= node.end) return false;
    const { id, key, left } = node as { id?: AnyNode; key?: AnyNode; left?: AnyNode };
    const name = node.type === 'AssignmentExpression' ? left : (id ?? key);
    const hasFunction = /Function|Class|Method/.test([node, ...Object.values(node)].map((part) => part?.type).join());
    if (name?.type === 'Identifier' && hasFunction) names.set(name.name, name.start);
    return true;
  });
  return names;
}
