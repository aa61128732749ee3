import type { REPLServer } from 'node:repl';
import {
  BOOLEAN,
  check,
  checkOptions,
  KIND,
  NAME,
  OBJECT,
  READABLE,
  SERVER,
  STRING,
  WIDTH,
  WRITABLE,
} from './library/arguments.js';
import { handOver, handOverJson, withUserErrors } from './library/hand-over.js';
import type {
  DescribeOptions,
  ExploreOptions,
  FormatOptions,
  LiveMember,
  MemberFilter,
  ReplOptions,
} from './options.js';
import type { Report } from './report.js';

// The side of index.ts that runs in objscope's realm. Each function checks its arguments and loads only what it needs.

export { handOverError } from './library/hand-over.js';

const DESCRIBE_OPTIONS = { all: BOOLEAN, private: BOOLEAN, declarations: BOOLEAN };
const FORMAT_OPTIONS = { ...DESCRIBE_OPTIONS, name: STRING, width: WIDTH, color: BOOLEAN };
const MEMBER_FILTER = { kind: KIND, own: BOOLEAN, private: BOOLEAN, name: NAME };
const EXPLORE_OPTIONS = { name: STRING, all: BOOLEAN, input: READABLE, output: WRITABLE };
const REPL_OPTIONS = { context: OBJECT, prompt: STRING, input: READABLE, output: WRITABLE };

const describing = (): typeof import('./describe/index.js') => require('./describe/index.js');
const formatting = (): typeof import('./commands/format.js') => require('./commands/format.js');
const exploring = (): typeof import('./commands/explore.js') => require('./commands/explore.js');
const stopping = (): typeof import('./repl/breakpoint.js') => require('./repl/breakpoint.js');
const prompting = (): typeof import('./repl/index.js') => require('./repl/index.js');

export function describe(value: unknown, options?: DescribeOptions): Report {
  return handOverJson(describing().describe(value, checkOptions('describe: options', options, DESCRIBE_OPTIONS)));
}

export function format(value: unknown, options?: FormatOptions): string {
  return formatting().format(value, checkOptions('format: options', options, FORMAT_OPTIONS));
}

export function members(value: unknown, filter?: MemberFilter): LiveMember[] {
  const found = describing().members(value, checkOptions('members: filter', filter, MEMBER_FILTER));
  return handOver(found.map((member) => handOver({ ...member, flags: handOver(member.flags) })));
}

export function explore(value: unknown, options?: ExploreOptions): Promise<void> {
  return withUserErrors(exploring().explore(value, checkOptions('explore: options', options, EXPLORE_OPTIONS)));
}

export function breakpoint(): Promise<void> {
  return withUserErrors(stopping().breakpoint());
}

export function startRepl(options?: ReplOptions): REPLServer {
  return prompting().startRepl(checkOptions('startRepl: options', options, REPL_OPTIONS));
}

export function extendRepl(server: REPLServer): void {
  check('extendRepl: server', server, SERVER);
  prompting().extendRepl(server);
}
