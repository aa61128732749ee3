// What TypeScript's lib files and @types/node leave out: legacy members, members that the newest Node has dropped and
// older ones still have, and a line on what each module is for. It is merged with them into the built-in index.

interface Object {
  /**
   * Defines a getter.
   * @deprecated Use `Object.defineProperty()`.
   */
  __defineGetter__(key: PropertyKey, getter: () => unknown): void;
  /**
   * Defines a setter.
   * @deprecated Use `Object.defineProperty()`.
   */
  __defineSetter__(key: PropertyKey, setter: (value: unknown) => void): void;
  /**
   * Finds a property's getter, own or inherited.
   * @deprecated Use `Object.getOwnPropertyDescriptor()`.
   */
  __lookupGetter__(key: PropertyKey): (() => unknown) | undefined;
  /**
   * Finds a property's setter, own or inherited.
   * @deprecated Use `Object.getOwnPropertyDescriptor()`.
   */
  __lookupSetter__(key: PropertyKey): ((value: unknown) => void) | undefined;
}
interface Boolean {
  /** Gives `'true'` or `'false'`. */
  toString(): string;
}
interface RegExp {
  /** Gives the expression as a literal: `/source/flags`. */
  toString(): string;
}
interface Error {
  /** Gives the name and the message, joined by a colon. */
  toString(): string;
}
interface Date {
  /**
   * Gives the local year less 1900.
   * @deprecated Use `getFullYear()`.
   */
  getYear(): number;
  /**
   * Sets the local year, reading 0 to 99 as 1900 to 1999.
   * @deprecated Use `setFullYear()`.
   */
  setYear(year: number): number;
}
interface JSON {
  /** Wraps the JSON text of a primitive, so that `JSON.stringify()` writes it unchanged. */
  rawJSON(text: string): { readonly rawJSON: string };
  /** Whether a value came from `JSON.rawJSON()`. */
  isRawJSON(value: unknown): boolean;
}
declare namespace Intl {
  interface PluralRules {
    /** Gives the plural category of a range of numbers. */
    selectRange(start: number, end: number): LDMLPluralRule;
  }
}

declare namespace NodeJS {
  interface Process {
    /** Sets the process's supplementary groups to those of a user, and one more. It needs root's rights. */
    initgroups(user: string | number, extraGroup: string | number): void;
  }
}

interface Buffer {
  /** Gives the first bytes in hexadecimal, as `util.inspect()` shows them. */
  inspect(): string;
  /** Decodes a range of bytes as ASCII. */
  asciiSlice(start?: number, end?: number): string;
  /** Encodes a range of bytes as Base64. */
  base64Slice(start?: number, end?: number): string;
  /** Encodes a range of bytes as URL-safe Base64. */
  base64urlSlice(start?: number, end?: number): string;
  /** Decodes a range of bytes as Latin-1. */
  latin1Slice(start?: number, end?: number): string;
  /** Encodes a range of bytes as hexadecimal digits. */
  hexSlice(start?: number, end?: number): string;
  /** Decodes a range of bytes as UTF-16. */
  ucs2Slice(start?: number, end?: number): string;
  /** Decodes a range of bytes as UTF-8. */
  utf8Slice(start?: number, end?: number): string;
  /** Writes text as ASCII, and gives the number of bytes written. */
  asciiWrite(string: string, offset?: number, length?: number): number;
  /** Writes the bytes that Base64 text stands for, and gives their number. */
  base64Write(string: string, offset?: number, length?: number): number;
  /** Writes the bytes that URL-safe Base64 text stands for, and gives their number. */
  base64urlWrite(string: string, offset?: number, length?: number): number;
  /** Writes text as Latin-1, and gives the number of bytes written. */
  latin1Write(string: string, offset?: number, length?: number): number;
  /** Writes the bytes that hexadecimal digits stand for, and gives their number. */
  hexWrite(string: string, offset?: number, length?: number): number;
  /** Writes text as UTF-16, and gives the number of bytes written. */
  ucs2Write(string: string, offset?: number, length?: number): number;
  /** Writes text as UTF-8, and gives the number of bytes written. */
  utf8Write(string: string, offset?: number, length?: number): number;
}

/** Assertions that throw when a condition does not hold. */
declare module 'node:assert' {}
/** Context that follows asynchronous calls, and hooks into their lifetimes. */
declare module 'node:async_hooks' {}
/** Sequences of bytes, and their conversion to and from text. */
declare module 'node:buffer' {}
/** Runs other programs. */
declare module 'node:child_process' {}
/** Runs several Node processes that share server ports. */
declare module 'node:cluster' {}
/** Writes messages to standard output and standard error. */
declare module 'node:console' {}
/** Hashes, ciphers, keys, signatures and random numbers. */
declare module 'node:crypto' {
  interface Cipheriv extends CipherAEADMethods {}
  interface Decipheriv extends DecipherAEADMethods {}
}
/** UDP sockets. */
declare module 'node:dgram' {
  interface Socket {
    /** The older form of `send()`, in which only the callback is optional. */
    sendto(buffer: Buffer, offset: number, length: number, port: number, address: string, callback?: () => void): void;
  }
}
/** Named channels on which modules publish diagnostic messages. */
declare module 'node:diagnostics_channel' {}
/** Resolves host names and queries DNS records. */
declare module 'node:dns' {}
/** Resolves host names and queries DNS records, with promises. */
declare module 'node:dns/promises' {}
/** Event emitters, and helpers that wait for their events. */
declare module 'node:events' {}
/** Files and directories, with callbacks or synchronously. */
declare module 'node:fs' {
  interface Dir {
    /** Iterates over the directory's entries, and then closes it. */
    entries(): AsyncGenerator<Dirent, void>;
  }
}
/** Files and directories, with promises. */
declare module 'node:fs/promises' {}
/** HTTP servers and clients. */
declare module 'node:http' {
  interface ClientRequest {
    /** Cancels the timeout that `setTimeout()` set. */
    clearTimeout(callback?: () => void): void;
  }
  interface OutgoingMessage {
    /** Gives the names of the headers set so far, in the case they were set in. */
    getRawHeaderNames(): string[];
  }
}
/** HTTP/2 servers and clients. */
declare module 'node:http2' {
  interface Http2ServerResponse {
    /** Sends the headers now, without waiting for the body. */
    flushHeaders(): void;
    /** Sets one header to be sent after the body. */
    setTrailer(name: string, value: string | number | string[]): void;
  }
}
/** HTTP servers and clients over TLS. */
declare module 'node:https' {}
/** Talks to V8's debugger and profilers. */
declare module 'node:inspector' {}
/** The module loader, its hooks and source maps. */
declare module 'node:module' {}
/** TCP and local socket servers and clients. */
declare module 'node:net' {
  interface SocketAddress {
    /** Gives the address as a plain object. */
    toJSON(): { address: string; port: number; family: string; flowlabel: number };
  }
}
/** Facts about the operating system, the machine and the user. */
declare module 'node:os' {}
/** Joins, splits and resolves file paths. */
declare module 'node:path' {}
/** Timings, marks and histograms. */
declare module 'node:perf_hooks' {}
/** The running Node process: its arguments, environment, streams and exit. */
declare module 'node:process' {}
/** Parses and formats URL query strings. */
declare module 'node:querystring' {}
/** Reads a stream line by line, with editing on a terminal. */
declare module 'node:readline' {}
/** Read-eval-print loops. */
declare module 'node:repl' {
  interface REPLServer {
    /** Finds the completions of a line. */
    complete(line: string, callback: (error: Error | null, result: [string[], string]) => void): void;
    /** Makes the context in which input is evaluated. */
    createContext(): object;
    /** Replaces the context with a new one, and emits `'reset'`. */
    resetContext(): void;
  }
}
/** SQLite databases. */
declare module 'node:sqlite' {}
/** Readable, writable and transforming streams. */
declare module 'node:stream' {}
/** Decodes bytes that arrive in pieces, without splitting characters. */
declare module 'node:string_decoder' {}
/** The test runner, with mocks. */
declare module 'node:test' {}
/** Calls functions later. */
declare module 'node:timers' {}
/** Timers that return promises. */
declare module 'node:timers/promises' {}
/** TLS servers and sockets. */
declare module 'node:tls' {
  interface TLSSocket {
    /** Sets the host name that a client asks for in the handshake. */
    setServername(name: string): void;
    /** Sets the session to resume. */
    setSession(session: Buffer | string): void;
  }
}
/** Streams that are terminals. */
declare module 'node:tty' {}
/** Parses, resolves and formats URLs. */
declare module 'node:url' {
  interface Url {
    /** Fills this legacy URL object from text. */
    parse(url: string, parseQueryString?: boolean, slashesDenoteHost?: boolean): this;
    /** Gives this legacy URL object as text. */
    format(): string;
    /** Resolves a reference against this URL, and gives the result as text. */
    resolve(relative: string): string;
    /** Resolves a reference against this URL, and gives the result as an object. */
    resolveObject(relative: string | Url): Url;
  }
}
/** Formatting, inspection, argument parsing and other helpers. */
declare module 'node:util' {
  /** @deprecated Use `typeof value === 'boolean'`. */
  export function isBoolean(value: unknown): value is boolean;
  /** @deprecated Use `value === null`. */
  export function isNull(value: unknown): value is null;
  /** @deprecated Use `value == null`. */
  export function isNullOrUndefined(value: unknown): value is null | undefined;
  /** @deprecated Use `typeof value === 'number'`. */
  export function isNumber(value: unknown): value is number;
  /** @deprecated Use `typeof value === 'string'`. */
  export function isString(value: unknown): value is string;
  /** @deprecated Use `typeof value === 'symbol'`. */
  export function isSymbol(value: unknown): value is symbol;
  /** @deprecated Use `value === undefined`. */
  export function isUndefined(value: unknown): value is undefined;
  /** @deprecated Use `value !== null && typeof value === 'object'`. */
  export function isObject(value: unknown): value is object;
  /** @deprecated Use `value instanceof Error`. */
  export function isError(value: unknown): value is Error;
  /** @deprecated Use `typeof value === 'function'`. */
  export function isFunction(value: unknown): boolean;
  /** @deprecated Use `Object(value) !== value`. */
  export function isPrimitive(value: unknown): boolean;
  /**
   * Prints its arguments after the time of day.
   * @deprecated Use `console.log()`.
   */
  export function log(...data: unknown[]): void;
  export interface MIMEParams {
    /** Gives the parameters as they are written after a MIME type. */
    toString(): string;
    /** The same as `toString()`. */
    toJSON(): string;
  }
}
/** V8's heap statistics, snapshots and serialisation. */
declare module 'node:v8' {}
/** Compiles and runs code in V8 contexts. */
declare module 'node:vm' {}
/** Runs JavaScript on other threads. */
declare module 'node:worker_threads' {}
/** Compresses and decompresses data. */
declare module 'node:zlib' {}
