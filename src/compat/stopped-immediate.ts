// Stopping code skips the `finally` in which Node moves past an immediate. Unless that was the first of its turn, Node
// then finds it done at the head of the queue, and throws for ever. Only private members can put that right.
// https://github.com/nodejs/node/blob/main/lib/internal/timers.js

interface Immediate extends NodeJS.Immediate {
  _idleNext: Immediate | null;
  _idlePrev: Immediate | null;
}

function doNothing(): void {}

/** Node counts its immediates, and would count the stopped one as done twice. One that never runs makes up for that. */
function countOneMore(): void {
  const [before, , after] = [0, 1, 2].map(() => setImmediate(doNothing).unref() as Immediate);
  if (!before || !after) return;
  before._idleNext = after;
  after._idlePrev = before;
}

/** If the code about to be stopped is an immediate's, leaves Node an empty one to run in its place. */
export function disarmRunningImmediate(): void {
  const { executionAsyncResource } = require('node:async_hooks') as typeof import('node:async_hooks');
  const running = executionAsyncResource();
  if (!Object.hasOwn(running, '_onImmediate')) return;
  Object.assign(running, { _destroyed: false, _onImmediate: doNothing });
  countOneMore();
}
