import type { Key } from 'node:readline';
import { REPLServer, type ReplOptions } from 'node:repl';

// Every use of REPLServer's private members is here. Each is looked for first, and has a way to do without.

interface Internals {
  _ttyWrite?(text: string | undefined, key?: Key): void;
  /** Up to Node 25.8. */
  _domain?: NodeJS.EventEmitter;
  /** From Node 25.9. */
  _handleError?(error: unknown): unknown;
  /** False while the keys of one chunk of input are handled, but for the last. */
  isCompletionEnabled?: boolean;
  _initialPrompt?: string;
  prevRows?: number;
  underscoreAssigned?: boolean;
  breakEvalOnSigint?: boolean;
  history?: string[];
  lines?: string[];
  [member: symbol]: unknown;
}

function inside(server: REPLServer): Internals {
  return server as unknown as Internals;
}

function symbolOf(server: REPLServer, description: string): symbol | undefined {
  for (let holder: object | null = server; holder; holder = Reflect.getPrototypeOf(holder)) {
    const found = Object.getOwnPropertySymbols(holder).find((symbol) => symbol.description === description);
    if (found) return found;
  }
  return undefined;
}

/** Options that spare a server its domain, which would slow every promise in the process for good. */
export function withoutDomain(): ReplOptions {
  if ('_handleError' in REPLServer.prototype) return {};
  return { domain: { bind: (run: unknown) => run, on() {}, emit() {} } } as ReplOptions;
}

/** Puts `intercept` before the server's handling of keys. It gets a function that passes the key on, now or later. */
export function interceptKeys(
  server: REPLServer,
  intercept: (text: string | undefined, key: Key, passOn: () => void) => void,
): void {
  const internals = inside(server);
  const original = internals._ttyWrite;
  if (typeof original !== 'function') return;
  internals._ttyWrite = (text, key) => {
    // In a burst, readline takes Tab as text, and wrongly puts all text at the end of the line.
    const isAlone = internals.isCompletionEnabled;
    intercept(text, key ?? {}, () => {
      const before = internals.isCompletionEnabled;
      internals.isCompletionEnabled = isAlone || (key?.name !== 'tab' && server.cursor < server.line.length);
      original.call(server, text, key);
      internals.isCompletionEnabled = before;
    });
  };
}

/** Offers `take` what the server's code throws, at once or later. The server prints those that it declines. */
export function interceptErrors(server: REPLServer, take: (error: unknown) => boolean): void {
  const internals = inside(server);
  const { _domain: domain, _handleError: handleError } = internals;
  if (handleError) internals._handleError = (error) => (take(error) ? undefined : handleError.call(server, error));
  if (!domain) return;
  const { emit } = domain;
  domain.emit = (event: string | symbol, ...args: unknown[]) =>
    (event === 'error' && take(args[0])) || emit.call(domain, event, ...args);
}

/** Runs `work` where the server catches what it throws later. Its `eval` calls back at once for an empty line. */
export function runWithin<Result>(server: REPLServer, work: () => Result): Result {
  let result: Result | undefined;
  server.eval('\n', server.context, 'REPL', () => {
    result = work();
  });
  return result as Result;
}

/** The earlier lines of an unfinished input, where the server keeps them apart from the line being edited. */
export function earlierLines(server: REPLServer): string {
  const buffer = symbolOf(server, 'bufferedCommand');
  return buffer ? String(inside(server)[buffer]) : '';
}

/** The prompt of an input's first line. */
export function mainPrompt(server: REPLServer): string {
  return inside(server)._initialPrompt ?? server.getPrompt();
}

/** Replaces the text being edited, which may have several lines, without drawing it. */
export function setLine(server: REPLServer, line: string, cursor: number): void {
  const setter = symbolOf(server, '_setLine');
  if (setter) (inside(server)[setter] as (line: string) => void).call(server, line);
  Object.assign(server, { line, cursor });
}

/** Makes the server draw its line where the cursor is. It would first go up to where it last drew it. */
export function forgetDrawnLine(server: REPLServer): void {
  inside(server).prevRows = 0;
}

export function setHistory(server: REPLServer, newestFirst: string[]): void {
  inside(server).history = [...newestFirst];
}

/** Sets what `.save` writes. The server keeps more than lines on that array, so it stays the same one. */
export function setSavedLines(server: REPLServer, lines: string[]): void {
  Object.assign(inside(server).lines ?? [], lines, { length: lines.length });
}

export function isUnderscoreAssigned(server: REPLServer): boolean {
  return inside(server).underscoreAssigned === true;
}

/** True when the server's own `eval` gives up a pending `await` at its 'SIGINT' event. */
export function breaksOnSigint(server: REPLServer): boolean {
  return inside(server).breakEvalOnSigint === true;
}
