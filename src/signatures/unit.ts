import type { Script } from '../engine/scripts.js';
import { shortPath } from '../text/path.js';
import { readIfPossible } from './files.js';
import { Recent } from './recent.js';
import { fileOf, loadSourceMap, SourceMap } from './source-map.js';
import { type Point, Text } from './text.js';
import { type TypedCode, typedCode } from './typed-code.js';

/** A script that V8 compiled, and the way back to what was written. */
export class Unit {
  readonly file: string;
  readonly map: SourceMap | undefined;
  /** Why the script's source map is not used. */
  readonly problem: string | undefined;
  readonly #script: Script;
  #text: Text | undefined;
  #isTextFromEngine = false;

  constructor(script: Script) {
    this.#script = script;
    this.file = fileOf(script.url);
    const typed = typedCode.get(script.url);
    try {
      if (typed?.map) this.map = new SourceMap(typed.map);
      else if (script.sourceMapURL) this.map = loadSourceMap(script.sourceMapURL, this.file);
    } catch (error) {
      this.problem = `the source map of ${shortPath(this.file)} ${(error as Error).message}`;
    }
  }

  /** The file as it is on disk, since asking the engine for a script's text is slow. */
  get text(): Text | undefined {
    if (!this.#text) {
      const content = typedCode.get(this.file)?.source ?? readIfPossible(this.file);
      this.#text = content === undefined ? undefined : new Text(content);
    }
    return this.#text;
  }

  /** Where a function's source starts in `text`, which becomes the engine's copy if the file has changed since. */
  find(source: string, point: Point): number | undefined {
    const start = this.text?.startOf(source, point);
    if (start !== undefined || this.#isTextFromEngine || typedCode.has(this.file)) return start;
    this.#isTextFromEngine = true;
    this.#text = new Text(this.#script.source() ?? '');
    return this.#text.startOf(source, point);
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
