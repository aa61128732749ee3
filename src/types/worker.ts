import { workerData } from 'node:worker_threads';
import { writeCache } from '../declarations-cache.js';
import type { OutlineRequest, Request, WorkerSetup } from '../protocol/declarations.js';
import type { ServiceRequest } from '../protocol/language-service.js';
import { outlineOf } from '../text/outline.js';

// The entry of the worker. It replies to every request, since the main thread may be blocked until it does.

const { port, replies } = workerData as WorkerSetup;

type AnyRequest = Request | OutlineRequest | ServiceRequest;

function answer(request: AnyRequest): string {
  if ('wants' in request) {
    const { answerAboutCode } = require('./service.js') as typeof import('./service.js');
    return JSON.stringify(answerAboutCode(request));
  }
  if ('text' in request) return JSON.stringify(outlineOf(require('typescript'), request.file, request.text));
  const { readPackage } = require('./package.js') as typeof import('./package.js');
  const data = readPackage(request);
  if (request.cacheFile) writeCache(request.cacheFile, data);
  return JSON.stringify(data);
}

function reply(request: AnyRequest): string {
  try {
    return `{"answer":${answer(request)}}`;
  } catch (error) {
    return JSON.stringify({ failure: (error as Error).message.split('\n')[0] });
  }
}

port.on('message', (request: AnyRequest) => {
  port.postMessage(reply(request));
  Atomics.add(replies, 0, 1);
  Atomics.notify(replies, 0);
});
