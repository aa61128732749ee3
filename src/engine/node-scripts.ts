import type { Debugger } from 'node:inspector';
import { Text } from '../text/source-text.js';

// Learning a script's name from the debugger walks the heap and hashes every script. Node keeps the text of its own
// modules at hand, so a function of theirs is recognised by standing in one of them at its own line and column.

/** A shorter text could stand at the same place in two scripts by chance. */
const SHORTEST_TELLING_TEXT = 24;
const LISTED_AS = 'NativeModule ';

const { binding, moduleLoadList } = process as unknown as {
  binding(name: 'natives'): Record<string, string>;
  moduleLoadList: string[];
};
let sources: Record<string, string | undefined> | undefined;
const texts = new Map<string, Text>();

function readSources(): Record<string, string> {
  try {
    // Under --pending-deprecation it is wrapped in a function that warns.
    return binding.name === 'binding' ? binding('natives') : {};
  } catch {
    // The permission model denies it.
    return {};
  }
}

/** The text of a `node:` script, or an empty one where that cannot be had without the debugger. */
export function nodeTextAt(url: string): Text {
  sources ??= readSources();
  const name = url.replace('node:', '');
  const text = texts.get(name) ?? new Text((Object.hasOwn(sources, name) && sources[name]) || '');
  texts.set(name, text);
  return text;
}

/** Newest first. Node does not list the scripts that set it up. */
function* scriptsThatRan(all: object): Generator<string> {
  for (let index = moduleLoadList.length - 1; index >= 0; index--) {
    const entry = moduleLoadList[index];
    if (entry?.startsWith(LISTED_AS)) yield entry.slice(LISTED_AS.length);
  }
  yield* Object.keys(all).filter((name) => /^internal\/(bootstrap|per_context)\//.test(name));
}

/** The module of Node's own that has a function's text at its location. */
export function nodeScriptWith(
  functionText: string,
  { lineNumber, columnNumber = 0 }: Debugger.Location,
): { url: string; source: string } | undefined {
  if (functionText.length < SHORTEST_TELLING_TEXT) return undefined;
  sources ??= readSources();
  const opening = functionText.slice(0, 200);
  for (const name of scriptsThatRan(sources)) {
    const source = Object.hasOwn(sources, name) ? sources[name] : undefined;
    if (!source?.includes(opening)) continue;
    const start = nodeTextAt(`node:${name}`).startOf(functionText, { line: lineNumber, column: columnNumber });
    if (start !== undefined) return { url: `node:${name}`, source };
  }
  return undefined;
}
