import { type Attachment, attachToAddress, attachToProcess } from '../../connect/attach.js';
import { nodeProcesses } from '../../connect/processes.js';
import { alignColumns } from '../../text/columns.js';
import { type Row, span } from '../../text/row.js';
import { truncate, wrap } from '../../text/width.js';
import { Terminal } from '../../ui/terminal/terminal.js';
import { exitWhenFlushed } from '../process.js';
import type { DebugFlags } from './flags.js';
import { RunningPrompt, tipsRow } from './prompt.js';

const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]*)):(\d{1,5})$/i;
const LEFT_OUT =
  "objscope's files are not on that machine, so declared types and the signatures of built-in functions are left out. Its inspector's port stays open.";

function requireLinux(): void {
  if (process.platform !== 'linux')
    throw new Error('processes can be found only on Linux. Use --inspect and HOST:PORT');
}

function listProcesses(terminal: Terminal): void {
  requireLinux();
  const rows = nodeProcesses().map(({ pid, folder, command }) => [
    [span(`${pid}`, 'strong')],
    [span(folder, 'dim')],
    [span(command)],
  ]);
  const heading = ['PID', 'Folder', 'Command'].map((title) => [span(title, 'heading')]);
  const table =
    rows.length > 0 ? alignColumns([heading, ...rows], ['right']) : [[span('You have no other Node process.')]];
  terminal.write(table.map((row) => truncate(row, terminal.columns)));
}

function attachTo(address: string): Promise<Attachment> {
  const [, ipv6, name, port] = HOST_AND_PORT.exec(address) ?? [];
  if (Number(port) > 0 && Number(port) < 2 ** 16)
    return attachToAddress({ host: ipv6 ?? (name || '127.0.0.1'), port: Number(port) });
  if (!/^[1-9]\d{0,8}$/.test(address)) throw new Error('that is neither a PID nor HOST:PORT');
  requireLinux();
  return attachToProcess(Number(address));
}

async function openPrompt(flags: DebugFlags, address: string): Promise<void> {
  const { transport, hasOpenedPort } = await attachTo(address);
  const prompt = new RunningPrompt(flags, transport.isLocal ? 'attached' : 'remote');
  const thread = await prompt.threads.add(transport);
  const { pid, nodeVersion } = thread.identity;
  if (hasOpenedPort) await thread.stops.closePort();
  if (thread.hasEnded) throw new Error('it ended meanwhile');
  const banner: Row[] = [
    [span(`Attached to process ${pid}`, 'strong'), span(` on Node.js ${nodeVersion}`, 'dim')],
    tipsRow(
      'modules',
      ' holds what it has loaded. ',
      ':break',
      ' and ',
      ':pause',
      ' stop it. Ctrl-D leaves it running.',
    ),
    ...(transport.isLocal ? [] : [[span(LEFT_OUT, 'dim')]]),
  ];
  prompt.open(thread, banner, async () => {
    prompt.warn(transport.isLocal ? 'The program has ended.' : 'The program has ended, or the connection was lost.');
    return 0;
  });
}

/** `objscope --attach`. */
export async function attach(flags: DebugFlags, address: string | undefined): Promise<void> {
  const terminal = new Terminal({ output: process.stdout, errors: process.stderr, color: flags.color });
  try {
    if (address === undefined) listProcesses(terminal);
    else await openPrompt(flags, address);
  } catch (error) {
    const what = address === undefined ? 'list the processes' : `attach to ${address}`;
    const { isTTY, columns } = process.stderr;
    const message = `objscope: cannot ${what}: ${(error as Error).message}.`;
    terminal.writeError(wrap([span(message, 'error')], (isTTY && columns) || Infinity));
    process.exitCode = 1;
    exitWhenFlushed(terminal);
  }
}
