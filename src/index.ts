import type { REPLServer } from 'node:repl';
import type {
  DescribeOptions,
  ExploreOptions,
  FormatOptions,
  LiveMember,
  MemberFilter,
  ReplOptions,
} from './options.js';
import type { Report } from './protocol/report.js';
import { keepSlowModules, loadCore } from './realm.js';

// The public API. It runs in the user's realm, so its promises are theirs, and it loads nothing until it is called.

export type * from './options.js';
export type {
  Attribute,
  Location,
  Member,
  Method,
  Omission,
  Parameter,
  Report,
  Signature,
  Table,
} from './protocol/report.js';

type Class<T> = abstract new (...args: never[]) => T;
type Library = typeof import('./library.js');

keepSlowModules();

function call<Result>(entry: (...args: never[]) => unknown, work: (library: Library) => Result): Result {
  const library = loadCore().library();
  try {
    return work(library);
  } catch (error) {
    throw library.handOverError(error, entry);
  }
}

/** What is known about a value, as plain JSON. None of its code runs outside the side-effect guard. */
export function describe(value: unknown, options?: DescribeOptions): Report {
  return call(describe, (library) => library.describe(value, options));
}

/** The full panel of a value, as text with no frame. */
export function format(value: unknown, options?: FormatOptions): string {
  return call(format, (library) => library.format(value, options));
}

/** A value's attributes and methods, with their live values. */
export function members(value: unknown, filter?: MemberFilter): LiveMember[] {
  return call(members, (library) => library.members(value, filter));
}

/**
 * Says how the instances of a class, or the objects that pass a test, are shown: as the text or the data that `show`
 * returns. Both functions run with no guard. A later viewer wins over an earlier one.
 */
export function addViewer<T>(type: Class<T> | ((value: unknown) => value is T), show: (value: T) => unknown): void {
  call(addViewer, (library) => library.addViewer(type, show));
}

/** Opens the explorer on a value, and resolves when it is quit. Off a terminal it prints the full panel. */
export async function explore(value: unknown, options?: ExploreOptions): Promise<void> {
  await call(explore, (library) => library.explore(value, options));
}

/** `await breakpoint()` opens a prompt among the caller's variables. With no terminal it says so and goes on. */
export async function breakpoint(): Promise<void> {
  await call(breakpoint, (library) => library.breakpoint());
}

/** Starts objscope's prompt, with a context of its own, over any pair of streams. */
export function startRepl(options?: ReplOptions): REPLServer {
  return call(startRepl, (library) => library.startRepl(options));
}

/** Adds the panel and the `:commands` to a REPL that is already running. */
export function extendRepl(server: REPLServer): void {
  call(extendRepl, (library) => library.extendRepl(server));
}
