import type { Debugger } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { announcedScriptWith } from './announced-scripts.js';
import { nodeScriptWith } from './node-scripts.js';
import { hasInspector, listen, post } from './session.js';

export interface Script {
  /** A `file:` URL, an absolute path, `node:name`, or `REPL3` for typed code. */
  url: string;
  /** As the script gives it: often relative, or a `data:` URL. */
  sourceMapURL: string | undefined;
  /** The text that V8 compiled. Fetched on every call, so keep what you need. */
  source(): string | undefined;
}

/** A place in a script as V8 compiled it. Line and column count from 0. */
export interface ScriptPosition {
  script: Script;
  line: number;
  column: number;
}

const scripts = new Map<string, Script | undefined>();
let debuggerUsers = 0;

function remember({ scriptId, url, sourceMapURL }: Debugger.ScriptParsedEventDataType): void {
  // Scripts with no name are mostly the guard's, and there is no end to them.
  if (!url || scripts.has(scriptId)) return;
  scripts.set(scriptId, { url, sourceMapURL: sourceMapURL || undefined, source: () => fetchSource(scriptId) });
}

let stopListening: (() => void) | undefined;

/** Turns the debugger on, and returns the function that turns it off. While on, promises and throws are 8 times slower. */
export function enableDebugger(): () => void {
  if (debuggerUsers++ === 0) {
    stopListening = listen('Debugger.scriptParsed', remember);
    post('Debugger.enable', { maxScriptsCacheSize: 0 });
  }
  return () => {
    if (--debuggerUsers > 0) return;
    post('Debugger.disable');
    stopListening?.();
  };
}

function fetchSource(scriptId: string): string | undefined {
  const disable = enableDebugger();
  try {
    return post<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId }).scriptSource;
  } catch {
    return undefined;
  } finally {
    disable();
  }
}

/** Learns the scripts compiled so far. The first call hashes them all, so it pays to make it while idle. */
export function scanScripts(): void {
  enableDebugger()();
}

/** Given the text of the function at the location, typed code and Node's own are found without the debugger. */
export function positionOf(location: Debugger.Location, functionText?: string): ScriptPosition | undefined {
  const { scriptId, lineNumber, columnNumber = 0 } = location;
  const isNew = functionText && !scripts.has(scriptId);
  const found = isNew && (announcedScriptWith(functionText, location) ?? nodeScriptWith(functionText, location));
  if (found) scripts.set(scriptId, { url: found.url, sourceMapURL: undefined, source: () => found.source });
  if (!scripts.has(scriptId)) scanScripts();
  const script = scripts.get(scriptId);
  scripts.set(scriptId, script);
  return script && { script, line: lineNumber, column: columnNumber };
}

let isScanFresh = false;

/** The newest script with this URL or path. The frames of one stack trace share a scan. */
export function scriptAt(name: string): Script | undefined {
  if (!hasInspector()) return undefined;
  // The inspector gives a file's script a URL, where a stack trace may give its path.
  const urls = [name, isAbsolute(name) && pathToFileURL(name).href];
  const find = (): Script | undefined =>
    [...scripts.values()].findLast((script) => script && urls.includes(script.url));
  const known = isScanFresh ? find() : undefined;
  if (known) return known;
  scanScripts();
  isScanFresh = true;
  queueMicrotask(() => {
    isScanFresh = false;
  });
  return find();
}

/** The URLs of the scripts compiled so far. */
export function scriptUrls(): string[] {
  scanScripts();
  return [...scripts.values()].flatMap((script) => script?.url ?? []);
}
