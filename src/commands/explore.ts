import type { Target } from '../browse/opened.js';
import { LiveSource, valueTarget } from '../browse/source.js';
import { workspaceTarget } from '../browse/workspace.js';
import { createScope, type Scope } from '../evaluate/index.js';
import { openExplorer } from '../explorer/index.js';
import { builtIns } from '../host.js';
import type { ExploreOptions } from '../options.js';
import { Terminal } from '../terminal/terminal.js';
import { type Call, CommandError, type Session, type Settings, type Subject } from './command.js';
import { showFull } from './show.js';

type Place = Pick<Session, 'terminal' | 'settings' | 'scope'>;

const LIBRARY_SETTINGS: Settings = { display: 'panel', semicolon: 'on', private: 'on' };

function browse({ terminal, settings, scope }: Place, target: Target, all: boolean): Promise<void> {
  return openExplorer(terminal, new LiveSource(target, { scope, showsPrivate: settings.private === 'on' }), all);
}

function exploreSubject(place: Place, subject: Subject, all: boolean): Promise<void> {
  if (!place.terminal.isInteractive) return showFull(place, subject, { all });
  const { name, value } = subject;
  return browse(place, valueTarget(name ?? 'value', name, value, place.settings.private === 'on'), all);
}

function recordOf(scope: Scope): object {
  const record = builtIns.Object.create(null);
  for (const { name, reading } of scope.variables()) if (reading.state === 'value') record[name] = reading.value;
  return record;
}

export async function runInspect({ session, options, text, subject }: Call): Promise<void> {
  const all = options.all === true;
  if (!options.workspace) return exploreSubject(session, await subject(), all);
  if (text.trim() !== '') throw new CommandError(':inspect takes an expression or --workspace, not both');
  const showsPrivate = session.settings.private === 'on';
  if (session.terminal.isInteractive) return browse(session, workspaceTarget(session.scope, showsPrivate), all);
  return showFull(session, { value: recordOf(session.scope), name: 'workspace' }, { all });
}

/** The explorer for any program. Edits are evaluated, and selections stored, in the global scope. */
export function explore(value: unknown, options: ExploreOptions = {}): Promise<void> {
  const { name = 'value', all = false, input = process.stdin, output = process.stdout } = options;
  const place = { terminal: new Terminal({ input, output }), settings: LIBRARY_SETTINGS, scope: createScope() };
  return exploreSubject(place, { value, name }, all);
}
