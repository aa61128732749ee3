import { statSync } from 'node:fs';
import type { MessagePort } from 'node:worker_threads';
import type { GraphData, GraphRecord } from '../graph.js';

// What the main thread and the worker say to each other.

export interface Package {
  /** The name it is imported by. */
  name: string;
  directory: string;
}

export interface Request extends Package {
  /** The package's JavaScript files that the process has loaded. They tell which of its entry points are in use. */
  files: string[];
  cacheFile: string | undefined;
}

/** Asks for the outline of one of the user's own files. */
export interface OutlineRequest {
  file: string;
  text: string;
}

export type Reply<Answer> = { answer: Answer } | { failure: string };

export interface PackageData extends GraphData {
  records: GraphRecord[];
  /** The keys of `modules` that other packages import. */
  entries: string[];
  notes: string[];
  /** The identity of each path that was read or looked for. */
  stamps: Record<string, string>;
}

export interface WorkerSetup {
  /** Carries requests in, and in the same order each `Reply` back as JSON. */
  port: MessagePort;
  /** Counts the replies, so that a thread can block until the next. */
  replies: Int32Array;
}

export function noDeclarations(note: string): PackageData {
  return { shapes: [], modules: {}, records: [], entries: [], notes: [note], stamps: {} };
}

/** Changes when a file does, or when a missing path appears. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'missing';
  } catch {
    return 'unreadable';
  }
}

export function isUnchanged(stamps: PackageData['stamps']): boolean {
  return Object.entries(stamps).every(([path, stamp]) => stampOf(path) === stamp);
}
