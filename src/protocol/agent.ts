import type { Analysis } from './analysis.js';
import type { Assist } from './assist.js';
import type { Code } from './code.js';
import type { Files } from './files.js';
import type { ErrorReport, Frames } from './frames.js';
import type { Pages } from './pages.js';
import type { Columns } from './statistics.js';
import type { Steps } from './steps.js';
import type { Evaluation, Values } from './values.js';

/**
 * All that the UI can ask about values, by topic. Arguments and results are JSON: an undefined item of a list arrives
 * as null, and a size with no limit is left out. An operation may throw a Refusal or a Halt. Anything else that it
 * throws counts as thrown by the user's code.
 */
export interface Agent {
  evaluation: Evaluation;
  values: Values;
  pages: Pages;
  assist: Assist;
  code: Code;
  analysis: Analysis;
  columns: Columns;
  files: Files;
  frames: Frames;
}

type Finished<Result> = Result extends Steps<infer Last> ? Last : Result;

/** A topic as the UI calls it. */
export type Remote<Topic> = {
  [Name in keyof Topic]: Topic[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Finished<Result>>
    : never;
};

export interface Watch {
  /** Drops the work, whose call then rejects with a Halt. */
  signal?: AbortSignal;
  /** Hears how far long work has come, and undefined when it is over. */
  onProgress?(progress: string | undefined): void;
}

export type RemoteAgent = { [Topic in keyof Agent]: Remote<Agent[Topic]> } & {
  /** The same agent, for calls that can be stopped and followed. */
  watched(watch: Watch): RemoteAgent;
};

/** How the UI hears that the user's code threw. */
export class Thrown extends Error {
  readonly report: ErrorReport;

  constructor(report: ErrorReport) {
    const { name, text } = report.thrown[0] ?? {};
    super(name === undefined ? `Uncaught ${text}` : [name, text?.replaceAll('\n', ' ')].filter(Boolean).join(': '));
    this.report = report;
  }
}
