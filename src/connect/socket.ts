import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { host } from '../host.js';
import { onLines } from '../protocol/messages.js';
import type { Transport } from './thread.js';

/** A socket's whole path may have about 100 bytes. */
const LONGEST_FOLDER = 70;

export interface Listener {
  path: string;
  /** Takes no more threads. Those that have joined stay. */
  close(): void;
}

function transportOver(socket: Socket): Transport {
  socket.on('error', () => {});
  return {
    isLocal: true,
    write: (message) => void socket.write(`${JSON.stringify(message)}\n`),
    listen(onMessage, onClose) {
      onLines(socket, (line) => onMessage(JSON.parse(line)));
      socket.on('close', onClose);
    },
    close: () => void socket.destroy(),
  };
}

/** Listens for threads, in a new folder that only this user can enter. */
export async function listenForThreads(onThread: (transport: Transport) => void): Promise<Listener> {
  const parent = Buffer.byteLength(tmpdir()) > LONGEST_FOLDER ? '/tmp' : tmpdir();
  const folder = process.platform === 'win32' ? undefined : mkdtempSync(join(parent, 'objscope-'));
  const path = folder ? join(folder, 'socket') : `\\\\.\\pipe\\objscope-${host.crypto.randomUUID()}`;
  const server = createServer((socket) => onThread(transportOver(socket)));
  function close(): void {
    process.removeListener('exit', close);
    server.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
  process.on('exit', close);
  await once(server.listen(path), 'listening');
  return { path, close };
}
