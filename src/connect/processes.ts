import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { constants, endianness } from 'node:os';
import { basename } from 'node:path';
import type { Address } from './inspector-client.js';

// What Linux tells about a process, in /proc.

export interface NodeProcess {
  pid: number;
  /** Its command line, or the title that it has given itself. */
  command: string;
  folder: string;
}

const LISTENING = '0A';

function read(pid: number, name: string): string {
  return readFileSync(`/proc/${pid}/${name}`, 'utf8');
}

function statusOf(pid: number, field: string): string {
  return new RegExp(`^${field}:\\s*(\\S+)`, 'm').exec(read(pid, 'status'))?.[1] ?? '';
}

function programOf(pid: number): string {
  return readlinkSync(`/proc/${pid}/exe`).replace(/ \(deleted\)$/, '');
}

function isNode(program: string): boolean {
  return program === process.execPath || /^node(js)?(-?\d+)?$/.test(basename(program));
}

/** Why a process must not be sent SIGUSR1, which ends any that does not handle it. Undefined when it may. */
export function whyNotAttachable(pid: number): string | undefined {
  try {
    if (pid === process.pid) return 'it is objscope itself';
    if (Number(statusOf(pid, 'Tgid')) !== pid) return 'that is a thread, not a process';
    if (Number(statusOf(pid, 'Uid')) !== process.getuid?.()) return 'it belongs to another user';
    if (/[ZX]/.test(statusOf(pid, 'State'))) return 'it has ended';
    if (!isNode(programOf(pid))) return `it is ${basename(programOf(pid))}, not Node`;
    if (/[Tt]/.test(statusOf(pid, 'State'))) return 'it is suspended';
    if (readlinkSync(`/proc/${pid}/ns/net`) !== readlinkSync('/proc/self/ns/net'))
      return 'it is on another network, as in a container. Start it with --inspect, and use --attach HOST:PORT';
    const handlesSignal = (BigInt(`0x${statusOf(pid, 'SigCgt')}`) >> BigInt(constants.signals.SIGUSR1 - 1)) & 1n;
    return handlesSignal ? undefined : "it does not handle SIGUSR1, which is what opens Node's inspector";
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' || code === 'ESRCH' ? 'there is no such process' : `/proc does not show it (${code})`;
  }
}

/** This user's Node processes, other than this one. */
export function nodeProcesses(): NodeProcess[] {
  return readdirSync('/proc').flatMap((name) => {
    const pid = Number(name);
    try {
      if (!pid || pid === process.pid || Number(statusOf(pid, 'Uid')) !== process.getuid?.()) return [];
      if (!isNode(programOf(pid))) return [];
      const command = read(pid, 'cmdline').replaceAll('\0', ' ').trim();
      return { pid, command, folder: readlinkSync(`/proc/${pid}/cwd`) };
    } catch {
      return []; // It has ended since, or hides.
    }
  });
}

/** /proc writes an address as 32-bit words in the machine's own byte order. */
function hostIn(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  if (endianness() === 'LE') bytes.swap32();
  const isAny = bytes.every((byte) => byte === 0);
  if (bytes.length === 4) return isAny ? '127.0.0.1' : bytes.join('.');
  return isAny ? '::1' : bytes.toString('hex').replace(/(.{4})(?!$)/g, '$1:');
}

/** The TCP addresses that a process itself listens on. */
export function listeningAddresses(pid: number): Address[] {
  const orNone = <Result>(work: () => Result): Result | undefined => {
    try {
      return work();
    } catch {
      return undefined; // A file may be closed while the list is read, and IPv6 may be off.
    }
  };
  const files = Array.from(orNone(() => readdirSync(`/proc/${pid}/fd`)) ?? []);
  const own = new Set(files.map((file) => orNone(() => readlinkSync(`/proc/${pid}/fd/${file}`))));
  const rows = ['tcp', 'tcp6'].flatMap((table) => orNone(() => read(pid, `net/${table}`))?.split('\n') ?? []);
  return rows.flatMap((row) => {
    const [, local = '', , state, , , , , , inode] = row.trim().split(/\s+/);
    const [host = '', port = ''] = local.split(':');
    return state === LISTENING && own.has(`socket:[${inode}]`)
      ? { host: hostIn(host), port: Number.parseInt(port, 16) }
      : [];
  });
}

/** Whether its flags had Node open the inspector at the start. */
export function wasStartedInspecting(pid: number): boolean {
  const options = /(?:^|\0)NODE_OPTIONS=([^\0]*)/.exec(read(pid, 'environ'))?.[1] ?? '';
  return /(^|[\s\0])--inspect(-brk|-wait)?([=\s\0]|$)/.test(`${read(pid, 'cmdline')} ${options}`);
}
