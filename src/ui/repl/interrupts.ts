// Prompts nest, when one hits a breakpoint. SIGINT is meant for the input that began last.
const waiting: (() => void)[] = [];

let Controller: typeof AbortController | undefined;

/** The class is kept from the first input on, since the user's code may replace the global. */
export function newController(): AbortController {
  Controller ??= AbortController;
  return new Controller();
}

function onSigint(): void {
  waiting.at(-1)?.();
}

/** Calls `interrupt` on SIGINT, until the function returned is called. */
export function catchSigint(interrupt: () => void): () => void {
  if (waiting.push(interrupt) === 1) process.on('SIGINT', onSigint);
  return () => {
    waiting.splice(waiting.indexOf(interrupt), 1);
    if (waiting.length === 0) process.removeListener('SIGINT', onSigint);
  };
}
