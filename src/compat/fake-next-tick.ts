// Node's streams call whatever `process.nextTick` is at the moment. A test library's fake never calls back, so with it
// in place a paused terminal would not resume. It is therefore set aside while objscope has the turn.
// https://github.com/nodejs/node/blob/main/lib/internal/streams/readable.js

const real = process.nextTick;
/** Not `real` itself, so that it shows when the user has put that back meanwhile. */
const standIn: typeof real = (...args) => real(...args);
let fake: unknown;
/** The last is whose turn it is. */
const turns: { whose: 'ours' | 'users' }[] = [];

function settle(): void {
  const current = Reflect.get(process, 'nextTick');
  if (turns.at(-1)?.whose !== 'ours') {
    if (current === standIn) Reflect.set(process, 'nextTick', fake);
  } else if (current !== real && current !== standIn) {
    fake = current;
    Reflect.set(process, 'nextTick', standIn);
  }
}

/** Puts the real `process.nextTick` in force, or the user's, until the function returned is called. */
export function selectNextTick(whose: 'ours' | 'users'): () => void {
  const turn = { whose };
  turns.push(turn);
  settle();
  return () => {
    turns.splice(turns.indexOf(turn), 1);
    settle();
  };
}
