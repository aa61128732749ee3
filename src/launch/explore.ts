import { createScope, Workspace } from '../agent/index.js';
import { connectLocally } from '../connect/local.js';
import type { ExploreOptions } from '../options.js';
import { exploreRoot } from '../ui/commands/looking/inspect.js';
import { Terminal } from '../ui/terminal/terminal.js';

/** The explorer for any program. Edits are evaluated, and selections stored, in the global scope. */
export function explore(value: unknown, options: ExploreOptions): Promise<void> {
  const { name = 'value', all = false, input = process.stdin, output = process.stdout } = options;
  const workspace = new Workspace(createScope());
  const display = { terminal: new Terminal({ input, output }), agent: connectLocally(workspace) };
  return exploreRoot(display, workspace.hold({ value, name }), all);
}
