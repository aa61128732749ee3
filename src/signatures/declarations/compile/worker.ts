import { workerData } from 'node:worker_threads';
import { writeCache } from '../packages/cache.js';
import { noDeclarations, type Request, type WorkerSetup } from '../packages/protocol.js';

// The entry of the worker. It replies to every request, since the main thread may be blocked until it does.

const { port, replies } = workerData as WorkerSetup;

function answer(request: Request): string {
  try {
    const { readPackage } = require('./package.js') as typeof import('./package.js');
    const json = JSON.stringify(readPackage(request));
    if (request.cacheFile) writeCache(request.cacheFile, json);
    return json;
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    return JSON.stringify(noDeclarations(`the types of ${request.name} were not read: ${reason}`));
  }
}

port.on('message', (request: Request) => {
  port.postMessage(answer(request));
  Atomics.add(replies, 0, 1);
  Atomics.notify(replies, 0);
});
