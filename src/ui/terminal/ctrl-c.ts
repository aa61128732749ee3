import { closeSync, constants, openSync, readSync } from 'node:fs';
import { selectNextTick } from '../../compat/fake-next-tick.js';
import { threadIds, waitUntilAsleep } from '../../compat/sigint-thread.js';
import { endTornWrite } from '../../compat/stopped-code.js';
import type { SharedThread, SigintSource } from '../../protocol/shared-thread.js';
import { setRawMode } from './input.js';
import { enterKeyMode, leaveKeyMode, pausePasteMarks, startFreshLine } from './modes.js';
import { releaseEndingSignals } from './signals.js';
import type { Terminal } from './terminal.js';

// Ctrl-C reaches the user's code in one of three ways. While an input runs synchronously, the terminal is as a shell
// leaves it and sends SIGINT, to child processes too. While it awaits, Ctrl-C is a key like any other, and they hear
// nothing. And when the event loop stalls, the key is fetched from the terminal in the middle of the user's code.

const CTRL_C = 3;
/** After this many seconds, the terminal may have echoed keys that were typed ahead. */
const TIME_TO_TYPE = 0.1;

/** What has been typed and not yet read. Standard input itself may block, as a child process leaves it. */
function takeWaitingKeys(): Buffer {
  const keys = Buffer.alloc(4096);
  let descriptor: number | undefined;
  try {
    descriptor = openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
    return keys.subarray(0, readSync(descriptor, keys));
  } catch {
    // Nothing waits, or the system has no such file.
    return keys.subarray(0, 0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function isAtKeyboard({ input }: Terminal): boolean {
  return input?.isTTY === true && input === process.stdin;
}

function giveBack(keys: Buffer): void {
  if (keys.length > 0 && process.stdin.readable) process.stdin.unshift(keys);
}

/** After Ctrl-C, which may have stopped the user's code in the middle of a write. */
export function endTornWrites({ output }: Terminal): void {
  for (const stream of [output, process.stdout, process.stderr]) endTornWrite(stream);
}

/** True from a SIGINT until no promise callback is left to run. */
let isStopping = false;

/** An input that was stopped just after its first `await` goes on from there, and may loop. The same Ctrl-C is for that. */
function stopQueuedCallbacksToo(): void {
  isStopping = true;
  void Promise.resolve().then(() => process.nextTick(() => (isStopping = false)));
}

function sigintSourceOf(terminal: Terminal): SigintSource {
  return (run, catchingSigint) => {
    const { input } = terminal;
    if (!input?.isTTY || !leaveKeyMode(terminal, { staysRaw: true })) return catchingSigint(run);
    const start = process.uptime();
    let early: Buffer = Buffer.alloc(0);
    let hasReturned = false;
    const earlierThreads = threadIds();
    try {
      const wasSignalled = catchingSigint(() => {
        const sigintThreads = threadIds().filter((id) => !earlierThreads.includes(id));
        setRawMode(input, false);
        // A Ctrl-C that came just after Enter is still a key, and would wait behind a loop for ever.
        if (isAtKeyboard(terminal)) early = takeWaitingKeys();
        try {
          if (!early.includes(CTRL_C)) run();
          hasReturned = true;
        } finally {
          // Once the script has ended, SIGINT would end the process or stop the next input.
          setRawMode(input, true);
          waitUntilAsleep(sigintThreads);
        }
      });
      if (wasSignalled) stopQueuedCallbacksToo();
    } finally {
      if (!hasReturned) endTornWrites(terminal);
      enterKeyMode(terminal);
      if (process.uptime() - start > TIME_TO_TYPE) startFreshLine(terminal);
      giveBack(early);
    }
  };
}

const running = new Set<Terminal>();

export function isRunningCode(terminal: Terminal): boolean {
  return running.has(terminal);
}

/** Makes a call that runs the user's code, so that Ctrl-C can stop it and a signal can end it. */
export async function withSignals<Result>(
  terminal: Terminal,
  thread: SharedThread | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  const isHere = thread !== undefined && isAtKeyboard(terminal);
  // Releasing the signals drops any that Node has caught and not yet announced. It polls between two immediates.
  if (isHere) await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
  const catchSignals = isHere ? releaseEndingSignals() : undefined;
  const undo = [thread?.addSigintSource(sigintSourceOf(terminal)), selectNextTick('users')];
  running.add(terminal);
  try {
    const result = work();
    catchSignals?.();
    return await result;
  } finally {
    running.delete(terminal);
    for (const step of undo) step?.();
  }
}

/**
 * Until the result is called, Ctrl-C stops the user's code that keeps the event loop from turning, and a signal that
 * ends a process does so. `onStopped` is called when the loop turns again after Ctrl-C.
 */
export function watchForStuckCode(
  terminal: Terminal,
  thread: SharedThread | undefined,
  onStopped: () => void,
): () => void {
  if (!thread || !isAtKeyboard(terminal)) return () => {};
  let undo: (() => void)[] | undefined;
  let typed = Buffer.alloc(0);
  return thread.watchForStalls({
    onStall() {
      const { stdin } = process;
      const wasRaw = stdin.isRaw;
      undo ??= [releaseEndingSignals(), pausePasteMarks(terminal), () => wasRaw || setRawMode(stdin, false)];
      setRawMode(stdin, true);
      typed = Buffer.concat([typed, takeWaitingKeys()]);
      if (!typed.includes(CTRL_C) && !isStopping) return false;
      [typed, isStopping] = [Buffer.alloc(0), false];
      return true;
    },
    onRecovery(wasStopped) {
      const [steps = [], keys] = [undo, typed];
      [undo, typed] = [undefined, Buffer.alloc(0)];
      for (const step of steps) step();
      if (wasStopped) onStopped();
      giveBack(keys);
    },
  });
}
