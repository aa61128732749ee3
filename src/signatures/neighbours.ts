import { functionPosition, isLocated, presumePosition, presumeWrittenInNode } from '../engine/functions.js';
import { nodeTextAt, nodeTextWith } from '../engine/node-scripts.js';
import {
  type Callable,
  classesOf,
  constructorOf,
  isCallable,
  isClassSyntax,
  isNative,
  sourceText,
} from '../engine/reflect.js';
import type { Script, ScriptPosition } from '../engine/scripts.js';
import { Text } from '../text/source-text.js';
import { anchorOf } from './from-source.js';
import type { Site } from './info.js';

// Asking the inspector where a function is copies every scope around it. So a method is first looked for in the text
// of its class, and a function on one of Node's objects in the scripts where its neighbours were found.

/** Searching a longer class for each of its methods would cost more than asking. */
const LONGEST_SEARCHED_CLASS = 100_000;
/** A shorter function could be the user's own, and stand in Node's script by chance. */
const SHORTEST_TELLING_TEXT = 40;
const NOT_A_METHOD = /^(async\b\s*)?(function\b|class\b|\(|[\w$]+\s*=>)/;

/** The offset of a function's position in a text that has the function exactly once. */
function onlyOffsetIn(content: string, fn: Callable): number | undefined {
  const source = sourceText(fn);
  const start = content.indexOf(source);
  const isWhole = start >= 0 && !/[\w$#]/.test(content.charAt(start - 1));
  return !isWhole || content.includes(source, start + 1) ? undefined : start + anchorOf(fn);
}

/** Works out positions for one look at a value. */
export class Neighbours {
  readonly #classTexts = new Map<Callable, Text>();
  readonly #nodeScripts = new Map<object, Set<Script>>();

  /** For each holder that has had only Node's functions so far: the texts that they were found in. */
  readonly #nodeTexts = new Map<object, string[] | undefined>();

  /** Finds out who wrote a function. That is quicker than locating it, where its neighbours are Node's. */
  recognise(fn: Callable, site: Site): void {
    if (isNative(fn)) return;
    if (!isLocated(fn) && this.#isInNodeText(fn, site.holder)) {
      presumeWrittenInNode(fn);
      return;
    }
    this.locate(fn, site);
    this.#noteAuthorOf(fn, site.holder);
  }

  locate(fn: Callable, site: Site): void {
    if (isNative(fn) || isLocated(fn)) return;
    const found = this.#inClass(fn, site) ?? this.#inNodeScript(fn, site.holder);
    if (found) presumePosition(fn, found);
    else this.#noteScriptOf(fn, site.holder);
  }

  #noteAuthorOf(fn: Callable, holder: object): void {
    const url = functionPosition(fn)?.script.url;
    if (!url?.startsWith('node:')) this.#nodeTexts.set(holder, undefined);
    else if (!this.#nodeTexts.has(holder)) this.#nodeTexts.set(holder, [nodeTextAt(url).content]);
  }

  #isInNodeText(fn: Callable, holder: object): boolean {
    const type = this.#nodeTexts.has(holder) ? undefined : constructorOf(holder);
    if (type && isLocated(type) && !isNative(type)) this.#noteAuthorOf(type, holder);
    const texts = this.#nodeTexts.get(holder);
    const source = sourceText(fn);
    if (!texts || source.length < SHORTEST_TELLING_TEXT) return false;
    for (const text of texts) if (text.includes(source)) return true;
    const further = nodeTextWith(source);
    if (further) texts.unshift(further);
    return further !== undefined;
  }

  #inClass(fn: Callable, { holder, key }: Site): ScriptPosition | undefined {
    if (NOT_A_METHOD.test(sourceText(fn))) return undefined;
    // An instance holds its private methods itself, and two of its classes may have the same one.
    const isPrivate = typeof key === 'string' && key.startsWith('#');
    const owners = isCallable(holder) ? [holder] : isPrivate ? classesOf(holder) : [constructorOf(holder)];
    const [type] = owners;
    if (!type || owners.length > 1 || !isClassSyntax(type)) return undefined;
    const text = this.#classTexts.get(type) ?? new Text(sourceText(type));
    this.#classTexts.set(type, text);
    const offset = text.content.length > LONGEST_SEARCHED_CLASS ? undefined : onlyOffsetIn(text.content, fn);
    const known = offset === undefined ? undefined : functionPosition(type);
    if (offset === undefined || !known) return undefined;
    const [from, to] = [text.pointAt(anchorOf(type)), text.pointAt(offset)];
    // The class's text does not say at which column its first line starts.
    if (to.line === 0 && from.line > 0) return undefined;
    const column = to.line === 0 ? known.column + to.column - from.column : to.column;
    return { script: known.script, line: known.line + to.line - from.line, column };
  }

  #inNodeScript(fn: Callable, holder: object): ScriptPosition | undefined {
    if (sourceText(fn).length < SHORTEST_TELLING_TEXT) return undefined;
    for (const script of this.#nodeScripts.get(holder) ?? []) {
      const text = nodeTextAt(script.url);
      const offset = onlyOffsetIn(text.content, fn);
      if (offset !== undefined) return { script, ...text.pointAt(offset) };
    }
    return undefined;
  }

  #noteScriptOf(fn: Callable, holder: object): void {
    const script = functionPosition(fn)?.script;
    if (script?.url.startsWith('node:'))
      this.#nodeScripts.set(holder, (this.#nodeScripts.get(holder) ?? new Set()).add(script));
  }
}
