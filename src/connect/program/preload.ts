import { isMainThread } from 'node:worker_threads';
import { isLoaderThread, isSupervisor } from '../../compat/helper-threads.js';
import { SOCKET_VARIABLE } from '../../protocol/stops.js';
import { keepBytecodeAtExit, loadProgramSide } from '../../realm.js';

// `--debug` puts this in NODE_OPTIONS, so it runs first in each process and worker that the command starts.

const socketPath = process.env[SOCKET_VARIABLE];
try {
  if (socketPath && !isLoaderThread() && !isSupervisor()) {
    if (isMainThread) keepBytecodeAtExit();
    loadProgramSide().joinSocket(socketPath, true);
  }
} catch (error) {
  process.emitWarning(`objscope cannot debug this process: ${(error as Error).message}`);
}
