import { basename, resolve } from 'node:path';
import { readValue } from '../../files/index.js';
import { FileError, type Job } from '../../files/job.js';
import { holderOf, isVariableName, nameFor, store } from '../../files/naming.js';
import { requireNow } from '../../host.js';
import { type Row, span } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import { type Call, CommandError, type Subject } from '../command.js';
import { showBrief } from '../show.js';
import { type Request, requestIn } from './load-request.js';
import { withProgress } from './progress.js';

type Caller = Pick<Call, 'session' | 'signal'>;

/** V8 ends the process when its heap is full, which would lose every variable. */
const FULLEST_HEAP = 0.85;
const SMALLEST_RISKY_HEAP = 100e6;

function checkHeap(): void {
  const used = process.memoryUsage().heapUsed;
  if (used < SMALLEST_RISKY_HEAP) return;
  const limit = (requireNow('node:v8') as typeof import('node:v8')).getHeapStatistics().heap_size_limit;
  if (used < (limit - SMALLEST_RISKY_HEAP / 2) * FULLEST_HEAP) return;
  throw new FileError('there is not enough memory left for it. NODE_OPTIONS=--max-old-space-size=8000 gives more');
}

/** A module's top-level await may never end. */
function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    signal.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}

function read(caller: Caller, { path, overrides }: Request, note: Job['note']): Promise<{ value: unknown }> {
  return withProgress(caller, async (breathe) => {
    const advance = (share: number): Promise<void> => {
      checkHeap();
      return breathe(`Loading ${basename(path)} ${Math.floor(share * 100)}%`);
    };
    try {
      const loaded = await untilAborted(readValue(resolve(path), { overrides, note, advance }), caller.signal);
      await advance(1);
      return loaded;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      throw new CommandError(`${path}${error.line ? `:${error.line}` : ''}: ${error.message}`);
    }
  });
}

/** Makes the variable, and returns it with the line that tells what was guessed, if anything was. */
async function loadInto(caller: Caller, request: Request): Promise<{ subject: Subject; remarks: Row[] }> {
  const { scope, terminal } = caller.session;
  const file = resolve(request.path);
  let { name } = request;
  if (name !== undefined && (!isVariableName(name) || holderOf(name, file, scope) === 'built-in')) {
    throw new CommandError(
      `${name} ${isVariableName(name) ? 'is a built-in' : 'cannot name a variable'}: choose another name`,
    );
  }
  const notes = new Set<string>();
  const { value } = await read(caller, request, (guess) => notes.add(guess));
  if (name === undefined) {
    const { wanted, free } = nameFor(file, scope);
    if (free !== wanted) notes.add(`named ${free}, since ${wanted} is taken`);
    name = free;
  } else if (holderOf(name, file, scope) === 'variable') notes.add(`replaces the earlier ${name}`);
  store(name, value, file, scope);
  const remark = [span(`${basename(file)}: ${[...notes].join('; ')}`, 'warning')];
  return { subject: { value, name }, remarks: notes.size > 0 ? wrap(remark, terminal.columns, 2) : [] };
}

export async function loadTyped(call: Call): Promise<void> {
  const { session } = call;
  const { subject, remarks } = await loadInto(call, requestIn(call));
  session.last = subject;
  await showBrief(session, subject);
  session.terminal.write(remarks);
}

export async function loadNamed(caller: Caller, path: string, quiet: boolean): Promise<void> {
  const { terminal } = caller.session;
  const { subject, remarks } = await loadInto(caller, { path, overrides: {} });
  caller.session.last = subject;
  if (!quiet) terminal.write([[span(`Loaded ${basename(path)} as `), span(subject.name ?? '', 'strong')]]);
  if (quiet) terminal.writeError(remarks);
  else terminal.write(remarks);
}
