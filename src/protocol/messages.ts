import type { Readable } from 'node:stream';
import type { ErrorReport } from './frames.js';
import type { Halt } from './steps.js';

// What passes between the two halves, as JSON.

/** Something that the agent wants from the TypeScript worker, which runs on the UI's side. */
export interface Question {
  id: number;
  request: object;
}

export type Answer<Content = unknown> = { answer: Content } | { failure: string };

export type Request =
  /** `args` is keyed by position, so that an undefined one stays undefined. */
  | { kind: 'call'; topic: string; operation: string; args: Record<number, unknown> }
  | { kind: 'resume' | 'drop'; job: number }
  | { kind: 'answer'; id: number; answer: Answer };

export type Outcome =
  | { state: 'done'; result?: unknown }
  /** With neither `progress` nor `forTypes` the job awaits the user's code, and so does the reply to `resume`. */
  | { state: 'paused'; job: number; progress?: string; forTypes?: { ms?: number } }
  | { state: 'refused'; message: string }
  | { state: 'halted'; reason: Halt['reason'] }
  | { state: 'threw'; error: ErrorReport };

export type Reply = Outcome & { questions: Question[] };

/** Takes a Request and gives its Reply. The agent itself replies at once, unless the user's code awaits. */
export type Send = (request: string) => string | Promise<string>;

/** Over a socket, each message is one line. node:readline would also break at characters that JSON leaves as they are. */
export function onLines(stream: Readable, listener: (line: string) => void): void {
  let unfinished = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) listener(line);
  });
}
