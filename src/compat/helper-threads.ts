import threads from 'node:worker_threads';

// The threads that run preloads, and none of the program.

/**
 * True in the thread that Node runs `module.register` hooks in. Before `isInternalThread`, it
 * is known by the shared memory in its `workerData`. https://github.com/nodejs/node/pull/56469
 */
export function isLoaderThread(): boolean {
  return threads.isInternalThread ?? threads.workerData?.lock instanceof SharedArrayBuffer;
}

/**
 * True in the process that `node --test` or `node --watch` keeps for starting others. It has no whole inspector, and aborts
 * when a worker connects to it. See `should_create_inspector` in https://github.com/nodejs/node/blob/main/src/env-inl.h
 */
export function isSupervisor(): boolean {
  const flags = process.execArgv.join(' ');
  const runsTestsItself = /(^| )--(experimental-)?test-isolation[= ]none/.test(flags);
  return /(^| )--watch(-path)?([= ]|$)/.test(flags) || (/(^| )--test( |$)/.test(flags) && !runsTestsItself);
}
