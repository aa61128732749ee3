import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { compiler } from './compiler.js';
import { versions } from './loaded.js';
import {
  afterResolve,
  beforeResolve,
  compileLoaded,
  entry,
  insteadOf,
  needsCompiling,
  withFormat,
} from './register.js';

// The entry point of the loader thread, on versions of Node whose hooks cannot run in the main one.

let mainThread: MessagePort;

export const initialize: InitializeHook<{ hasTypeScript: boolean; port: MessagePort; entryUrl?: string }> = (data) => {
  mainThread = data.port;
  entry.url = data.entryUrl;
  // The compiler loads here while the main thread loads its own.
  if (data.hasTypeScript) setImmediate(compiler);
};

function receiveVersions(): void {
  for (let sent = receiveMessageOnPort(mainThread); sent; sent = receiveMessageOnPort(mainThread)) {
    for (const [file, version] of sent.message as typeof versions) versions.set(file, version);
  }
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  receiveVersions();
  try {
    return afterResolve(await next(beforeResolve(specifier, context), context), context);
  } catch (error) {
    return afterResolve(await next(insteadOf(specifier, context, error), context), context);
  }
};

export const load: LoadHook = async (url, context, next) =>
  needsCompiling(url, context)
    ? compileLoaded(url, await next(url, { ...context, format: 'module' }))
    : next(url, withFormat(url, context));
