import { parseArgs } from 'node:util';
import { Refusal } from '../../protocol/steps.js';
import { CATCH_MODES, type CatchMode } from '../../protocol/stops.js';
import { Debugger, parseBreakpoint } from '../../ui/commands/debugging/debugger.js';
import { FLAGS } from '../flags.js';
import { takeNodeFlag } from '../node-flags.js';

export interface DebugFlags {
  /** Holds the breakpoints and the errors to stop at. */
  debugger: Debugger;
  pause: boolean;
  color: false | undefined;
  /** For the Node that runs the file, or the prompt's code. */
  nodeFlags: string[];
  target:
    | { kind: 'prompt' }
    | { kind: 'file' | 'command'; args: string[] }
    /** With no address, the processes are listed. */
    | { kind: 'attach'; address: string | undefined };
}

const SHARED = ['debug', 'attach', 'break', 'catch', 'pause', 'no-color', 'no-init'];
const FOR_NODE = ['require', 'import'];
/** The address is optional, so it is read as an argument. */
const OPTIONS = { ...FLAGS, attach: { type: 'boolean' } } as const;

/** The flags up to the program, whose own arguments are none of objscope's business. */
function splitArguments(args: string[]): { ours: string[]; nodeFlags: string[]; rest: string[] } {
  const [ours, nodeFlags]: [string[], string[]] = [[], []];
  let rest = args;
  for (;;) {
    const [token] = parseArgs({ args: rest, options: OPTIONS, strict: false, tokens: true }).tokens;
    if (token?.kind !== 'option') return { ours, nodeFlags, rest };
    const { name, rawName, value, inlineValue } = token;
    const isKnown = Object.hasOwn(OPTIONS, name);
    const taken = isKnown ? rest.slice(0, value === undefined || inlineValue ? 1 : 2) : takeNodeFlag(rest);
    if (typeof taken === 'string') throw new Refusal(taken);
    if (isKnown && ![...SHARED, ...FOR_NODE].includes(name))
      throw new Refusal(`${rawName} does not work with the debugger`);
    const takesValue = isKnown && OPTIONS[name as keyof typeof OPTIONS].type === 'string';
    if (takesValue && value === undefined) throw new Refusal(`${rawName} needs a value`);
    if (isKnown && !takesValue && value !== undefined && name !== 'attach')
      throw new Refusal(`${rawName} takes no value`);
    (SHARED.includes(name) ? ours : nodeFlags).push(...taken);
    rest = rest.slice(taken.length);
    // Flags may follow the address of --attach.
    if (name === 'attach' && value === undefined && /^[^-]/.test(rest[0] ?? '')) {
      ours.push(`${ours.pop()}=${rest[0]}`);
      rest = rest.slice(1);
    }
  }
}

/** Throws a Refusal that says what is wrong. */
export function parseDebugFlags(args: string[]): DebugFlags {
  const { ours, nodeFlags, rest } = splitArguments(args);
  const { values } = parseArgs({ args: ours, options: OPTIONS, strict: false });
  const { attach, debug } = values;
  if (attach && debug) throw new Refusal('--debug and --attach do not work together');
  if (attach && (rest[0] ?? nodeFlags[0])) throw new Refusal(`${rest[0] ?? nodeFlags[0]} does not work with --attach`);
  const isCommand = rest[0] === '--';
  if (isCommand && rest.length === 1) throw new Refusal('-- needs a command after it');
  if (isCommand && nodeFlags[0]) throw new Refusal(`${nodeFlags[0]} belongs in the command, after --`);
  if (debug && values.pause && rest.length === 0) throw new Refusal('--pause needs a program');

  // Watching for errors costs each throw a millisecond, which a running server should not pay unasked.
  const catches = (values.catch ?? (attach ? 'off' : 'uncaught')) as CatchMode;
  if (!CATCH_MODES.includes(catches)) throw new Refusal(`--catch takes all, uncaught or off, not ${catches}`);
  const state = new Debugger(catches);
  for (const text of (values.break ?? []) as string[]) {
    if (!/^\S.*?:[1-9]\d*(\s+(if|log)\s+\S.*)?$/s.test(text))
      throw new Refusal(`--break takes FILE:LINE, which if CONDITION or log EXPR may follow, not ${text}`);
    state.register(parseBreakpoint(text));
  }
  const target: DebugFlags['target'] = attach
    ? { kind: 'attach', address: attach === true ? undefined : String(attach) }
    : rest.length === 0
      ? { kind: 'prompt' }
      : { kind: isCommand ? 'command' : 'file', args: rest.slice(isCommand ? 1 : 0) };
  return {
    debugger: state,
    pause: values.pause === true,
    color: values['no-color'] ? false : undefined,
    nodeFlags,
    target,
  };
}
