import type { Debugger } from 'node:inspector';
import { Text } from '../text/source-text.js';
import { nodeBinding } from './node-binding.js';

// Learning a script's name from the debugger walks the heap and hashes every script. Node keeps the text of its own
// modules at hand, so a function of theirs is recognised by standing in one of them at its own line and column.

/** A shorter text could stand at the same place in one of the user's scripts by chance. */
const SHORTEST_TELLING_TEXT = 24;
/** Node runs at least so many scripts to set itself up, beside the modules that it lists. */
const UNLISTED_SCRIPTS = 9;
const LISTED_AS = 'NativeModule ';

const { moduleLoadList } = process as unknown as { moduleLoadList: string[] };
let sources: Record<string, string | undefined> | undefined;
const texts = new Map<string, Text>();

function allSources(): Record<string, string | undefined> {
  sources ??= nodeBinding<Record<string, string>>('natives') ?? {};
  return sources;
}

function sourceOf(name: string): string | undefined {
  const all = allSources();
  return Object.hasOwn(all, name) ? all[name] : undefined;
}

/** The text of a `node:` script, or an empty one where that cannot be had without the debugger. */
export function nodeTextAt(url: string): Text {
  const name = url.replace('node:', '');
  const text = texts.get(name) ?? new Text(sourceOf(name) ?? '');
  texts.set(name, text);
  return text;
}

const listed: string[] = [];
let entriesSeen = 0;

/** Node's modules that have been compiled, oldest first. */
function listedModules(): string[] {
  for (; entriesSeen < moduleLoadList.length; entriesSeen++) {
    const entry = moduleLoadList[entriesSeen];
    if (entry?.startsWith(LISTED_AS)) listed.push(entry.slice(LISTED_AS.length));
  }
  return listed;
}

export function hasNodeLoaded(module: string): boolean {
  return listedModules().includes(module);
}

/** Script ids only grow, and each module listed before this one was compiled before anybody else's code could run. */
function isOfSetUp(scriptId: string): boolean {
  return Number(scriptId) <= Math.max(0, listedModules().indexOf('internal/process/pre_execution')) + UNLISTED_SCRIPTS;
}

let bootstrapScripts: string[] | undefined;

/** The likeliest first. Node does not list the scripts that set it up. */
function scriptsThatRan(isEarly: boolean): string[] {
  bootstrapScripts ??= Object.keys(allSources()).filter((name) => /^internal\/(bootstrap|per_context)\//.test(name));
  return isEarly ? bootstrapScripts.concat(listedModules()) : listedModules().toReversed().concat(bootstrapScripts);
}

/** The text of a script of Node's own that has run, and that has a function's text anywhere. */
export function nodeTextWith(functionText: string): string | undefined {
  for (const name of scriptsThatRan(true)) {
    const source = sourceOf(name);
    if (source?.includes(functionText)) return source;
  }
  return undefined;
}

/** The module of Node's own that has a function's text at its location. */
export function nodeScriptWith(
  functionText: string,
  { scriptId, lineNumber, columnNumber = 0 }: Debugger.Location,
): { url: string; source: string } | undefined {
  const isEarly = isOfSetUp(scriptId);
  if (functionText.length < SHORTEST_TELLING_TEXT && !isEarly) return undefined;
  const opening = functionText.slice(0, 200);
  for (const name of scriptsThatRan(isEarly)) {
    const source = sourceOf(name);
    if (!source?.includes(opening)) continue;
    const start = nodeTextAt(`node:${name}`).startOf(functionText, { line: lineNumber, column: columnNumber });
    if (start !== undefined) return { url: `node:${name}`, source };
  }
  return undefined;
}
