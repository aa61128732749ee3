import Module from 'node:module';

// Node starts the main module through `Module.runMain`, so that a preload can replace it. That is not documented.
// https://github.com/nodejs/node/blob/main/lib/internal/main/run_main_module.js

export function replaceRunMain(run: () => void): void {
  Object.assign(Module, { runMain: run });
}
