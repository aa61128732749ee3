import { doc } from './code/doc.js';
import { edit } from './code/edit.js';
import { lookfor } from './code/lookfor.js';
import { reload } from './code/reload.js';
import { source } from './code/source.js';
import { stub } from './code/stub.js';
import { time } from './code/time.js';
import { type } from './code/type.js';
import type { Command, CommandGroup } from './command.js';
import { clear } from './data/clear.js';
import { diff } from './data/diff.js';
import { find } from './data/find.js';
import { instances } from './data/instances.js';
import { load } from './data/load.js';
import { plot } from './data/plot.js';
import { save } from './data/save.js';
import { summary } from './data/summary.js';
import { whos } from './data/whos.js';
import { catchErrors, setBreakpoint } from './debugging/break.js';
import { debug } from './debugging/debug.js';
import { down, frame, frames, list, up } from './debugging/frame.js';
import { finish, next, pause, resume, step, until } from './debugging/step.js';
import { display } from './debugging/stop.js';
import { trace } from './debugging/trace.js';
import { chain } from './looking/chain.js';
import { inspect } from './looking/inspect.js';
import { methods, props } from './looking/members.js';
import { show } from './looking/show.js';
import { table } from './looking/table.js';
import { watch } from './looking/watch.js';
import { helpOn } from './session/help.js';
import { history } from './session/history.js';
import { set } from './session/set.js';

/** Every command, under the headings of `:help`. */
export const COMMAND_GROUPS: CommandGroup[] = [
  { heading: 'Values', commands: [inspect, watch, show, props, methods, chain, table] },
  { heading: 'Code', commands: [doc, type, lookfor, source, edit, reload, stub, time] },
  { heading: 'Data', commands: [whos, load, save, clear, summary, plot, find, diff, instances] },
  { heading: 'Errors', commands: [trace, debug, frames, frame, up, down, list, resume] },
  { heading: 'Debugger', commands: [setBreakpoint, step, next, finish, until, pause, display, catchErrors] },
  { heading: 'The prompt', commands: [helpOn(() => COMMAND_GROUPS), history, set] },
];

export const COMMANDS: Command[] = COMMAND_GROUPS.flatMap(({ commands }) => commands);
