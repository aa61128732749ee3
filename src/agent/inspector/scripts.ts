import type { Debugger } from 'node:inspector';
import { fileOfUrl } from '../../text/path.js';
import { hasInspector, listen, post } from './session.js';
import { announcedScriptWith } from './typed-scripts.js';

export interface Script {
  /** A `file:` URL, an absolute path, `node:name`, or `REPL3` for typed code. */
  url: string;
  /** As the script gives it: often relative, or a `data:` URL. */
  sourceMapURL: string | undefined;
  /** The text that V8 compiled. Fetched on every call, so keep what you need. */
  source(): string | undefined;
  /** These are known of a script that the debugger has told of. */
  id?: string;
  hash?: string;
  contextId?: number;
  isModule?: boolean;
}

/** A place in a script as V8 compiled it. Line and column count from 0. */
export interface ScriptPosition {
  script: Script;
  line: number;
  column: number;
}

const scripts = new Map<string, Script | undefined>();
const scriptListeners = new Set<(script: Script) => void>();
let debuggerUsers = 0;

function remember(event: Debugger.ScriptParsedEventDataType): void {
  const { scriptId: id, url, sourceMapURL, hash, executionContextId, isModule } = event;
  // Scripts with no name are mostly the guard's, and there is no end to them.
  if (!url || scripts.has(id)) return;
  // The scripts of Node's start-up snapshot have no context.
  const facts = { id, hash, isModule, contextId: executionContextId || undefined };
  const script = { url, sourceMapURL: sourceMapURL || undefined, source: () => fetchSource(id), ...facts };
  scripts.set(id, script);
  for (const listener of scriptListeners) listener(script);
}

/** While the debugger is on, tells of each script as it is compiled. Returns the function that stops telling. */
export function onScript(listener: (script: Script) => void): () => void {
  scriptListeners.add(listener);
  return () => scriptListeners.delete(listener);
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

let scans = 0;

export function scanCount(): number {
  return scans;
}

/** Learns the scripts compiled so far. The first call hashes them all, so it pays to make it while idle. */
export function scanScripts(): void {
  enableDebugger()();
  scans++;
}

/** Given the text of the function at the location, typed code is found without the debugger. */
export function positionOf(location: Debugger.Location, functionText?: string): ScriptPosition | undefined {
  const { scriptId, lineNumber, columnNumber = 0 } = location;
  const isNew = functionText && !scripts.has(scriptId);
  const found = isNew && announcedScriptWith(functionText, location);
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
  // A stack trace may give a path for the inspector's URL. Paths are compared, since `[` and `~` have two forms in a URL.
  const find = (): Script | undefined =>
    [...scripts.values()].findLast((script) => script && (script.url === name || fileOfUrl(script.url) === name));
  const known = isScanFresh ? find() : undefined;
  if (known) return known;
  scanScripts();
  isScanFresh = true;
  queueMicrotask(() => {
    isScanFresh = false;
  });
  return find();
}

/** The scripts compiled so far. A scan takes some 10 ms, so a caller may accept any made since an earlier count. */
export function knownScripts(scansBefore = scans): Script[] {
  if (scans === scansBefore) scanScripts();
  return [...scripts.values()].filter((script) => script !== undefined);
}

/** The calls that led to `callee`, innermost first. It needs no pause, and tells of callers that wait in an `await` too. */
export function callSites(callee: (...args: never[]) => unknown, most: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: unknown, sites: unknown) => sites, stackTraceLimit: most });
  try {
    const holder = { stack: [] };
    Error.captureStackTrace(holder, callee);
    return Array.from(holder.stack);
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
