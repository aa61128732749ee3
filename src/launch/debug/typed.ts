import { deferred } from '../../connect/deferred.js';
import { listenForThreads } from '../../connect/socket.js';
import { span } from '../../text/row.js';
import { version } from '../flags.js';
import { Child } from './child.js';
import type { DebugFlags } from './flags.js';
import { RunningPrompt } from './prompt.js';
import type { Member } from './threads.js';

/** `objscope --debug` alone. Typed code runs in a second process, which can be stopped while this one prompts. */
export async function debugTypedCode(flags: DebugFlags): Promise<void> {
  const prompt = new RunningPrompt(flags, 'prompt');
  const first = deferred<Member>();
  const listener = await listenForThreads((transport) => void prompt.add(transport).then(first.resolve));
  // Node waits for a script on standard input, and none ever comes.
  const stdio = ['pipe', 'inherit', 'inherit'] as const;
  const child = new Child([process.execPath, ...flags.nodeFlags], listener.path, { stdio: [...stdio], isApart: true });
  const member = await Promise.race([first.promise, child.ended]);
  if (!('thread' in member)) process.exit(member.code || 1);
  const tips = [':break', ' FUNCTION or ', 'debugger', ' stops your code, and ', ':step', ' steps through it.'];
  const banner = [
    [span(`objscope ${version()} --debug`, 'strong'), span(` on Node.js ${process.version}`, 'dim')],
    tips.map((text, index) => span(text, index % 2 === 0 ? 'keyword' : 'dim')),
  ];
  prompt.open(member, banner, async () => (await child.ended).code ?? 1);
}
