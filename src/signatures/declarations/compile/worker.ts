import { workerData } from 'node:worker_threads';
import { outlineOf } from '../../typescript/outline.js';
import { writeCache } from '../packages/cache.js';
import type { OutlineRequest, Request, WorkerSetup } from '../packages/protocol.js';

// The entry of the worker. It replies to every request, since the main thread may be blocked until it does.

const { port, replies } = workerData as WorkerSetup;

function answer(request: Request | OutlineRequest): string {
  if ('text' in request) return JSON.stringify(outlineOf(require('typescript'), request.file, request.text));
  const { readPackage } = require('./package.js') as typeof import('./package.js');
  const json = JSON.stringify(readPackage(request));
  if (request.cacheFile) writeCache(request.cacheFile, json);
  return json;
}

function reply(request: Request | OutlineRequest): string {
  try {
    return `{"answer":${answer(request)}}`;
  } catch (error) {
    return JSON.stringify({ failure: (error as Error).message.split('\n')[0] });
  }
}

port.on('message', (request: Request | OutlineRequest) => {
  port.postMessage(reply(request));
  Atomics.add(replies, 0, 1);
  Atomics.notify(replies, 0);
});
