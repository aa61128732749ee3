import { inputsSoFar } from '../engine/typed-scripts.js';

let skippedAfterInput: number | undefined;

/** For the rest of the program. Where the program is a prompt, until more code is typed there. */
export function skipBreakpoints(): void {
  skippedAfterInput = inputsSoFar();
}

export function areBreakpointsSkipped(): boolean {
  return skippedAfterInput === inputsSoFar();
}
