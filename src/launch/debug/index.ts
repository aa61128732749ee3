import { Refusal } from '../../protocol/steps.js';
import { type DebugFlags, parseDebugFlags } from './flags.js';

/** `objscope --debug` and `objscope --attach`. Returns what is wrong with the flags, if anything is. */
export async function runDebugger(args: string[]): Promise<string | undefined> {
  let flags: DebugFlags;
  try {
    flags = parseDebugFlags(args);
  } catch (error) {
    if (error instanceof Refusal) return error.message.replace(/\.$/, '');
    throw error;
  }
  const { target } = flags;
  if (target.kind === 'attach') await (await import('./attach.js')).attach(flags, target.address);
  else if (target.kind === 'prompt') await (await import('./prompt.js')).debugTypedCode(flags);
  else await (await import('./program.js')).debugProgram(flags, target.kind, target.args);
  return undefined;
}
