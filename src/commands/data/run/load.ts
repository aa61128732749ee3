import { basename, resolve } from 'node:path';
import { holderOf, isUsableName, nameFor, store } from '../../../files/naming.js';
import { type Row, span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import { type Call, CommandError, type Subject } from '../../command.js';
import { showBrief } from '../../show.js';
import { type Caller, read } from './load-read.js';
import { type Request, requestIn } from './load-request.js';

/** Makes the variable, and returns it with the line that tells what was guessed, if anything was. */
async function loadInto(caller: Caller, request: Request): Promise<{ subject: Subject; remarks: Row[] }> {
  const { scope, terminal } = caller.session;
  const file = resolve(request.path);
  let { name } = request;
  if (name !== undefined && (!isUsableName(name) || holderOf(name, file, scope) === 'built-in')) {
    throw new CommandError(
      `${name} ${isUsableName(name) ? 'is a built-in' : 'cannot name a variable'}: choose another name`,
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
  if (quiet) terminal.writeError(remarks);
  else terminal.write([[span(`Loaded ${basename(path)} as `), span(subject.name ?? '', 'strong')], ...remarks]);
}
