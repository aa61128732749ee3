import type { REPLServer } from 'node:repl';
import * as agent from './agent/index.js';
import { finishNow } from './connect/local.js';
import {
  BOOLEAN,
  check,
  checkOptions,
  FUNCTION,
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
import type { Report } from './protocol/report.js';
import { truncate } from './text/width.js';
import { layOut } from './ui/panel/layout.js';
import { plainRows } from './ui/panel/panel.js';
import { paint } from './ui/terminal/palette.js';

// The side of index.ts that runs in objscope's realm. Each function checks its arguments.

export { handOverError } from './library/hand-over.js';

const DESCRIBE_OPTIONS = { all: BOOLEAN, private: BOOLEAN, declarations: BOOLEAN };
const FORMAT_OPTIONS = { ...DESCRIBE_OPTIONS, name: STRING, width: WIDTH, color: BOOLEAN };
const MEMBER_FILTER = { kind: KIND, own: BOOLEAN, private: BOOLEAN, name: NAME };
const EXPLORE_OPTIONS = { name: STRING, all: BOOLEAN, input: READABLE, output: WRITABLE };
const REPL_OPTIONS = { context: OBJECT, prompt: STRING, input: READABLE, output: WRITABLE };

const exploring = (): typeof import('./launch/explore.js') => require('./launch/explore.js');
const stopping = (): typeof import('./launch/breakpoint.js') => require('./launch/breakpoint.js');
const prompting = (): typeof import('./launch/embedded.js') => require('./launch/embedded.js');

export function describe(value: unknown, options?: DescribeOptions): Report {
  return handOverJson(finishNow(agent.describe(value, checkOptions('describe: options', options, DESCRIBE_OPTIONS))));
}

export function format(value: unknown, options?: FormatOptions): string {
  const { name, width = Infinity, color = false, ...rest } = checkOptions('format: options', options, FORMAT_OPTIONS);
  const panel = layOut(finishNow(agent.describe(value, rest, width)), { name, width, height: Infinity });
  return plainRows(panel)
    .map((row) => paint(truncate(row, width), color).trimEnd())
    .join('\n');
}

export function members(value: unknown, filter?: MemberFilter): LiveMember[] {
  const found = agent.members(value, checkOptions('members: filter', filter, MEMBER_FILTER));
  return handOver(found.map((member) => handOver({ ...member, flags: handOver(member.flags) })));
}

export function addViewer(type: unknown, show: unknown): void {
  check('addViewer: type', type, { ...FUNCTION, expected: 'a class or a function that tests a value' });
  check('addViewer: show', show, FUNCTION);
  agent.addViewer(type as () => unknown, show as () => unknown);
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
