import { isatty } from 'node:tty';
import { detachListeners, setRawMode } from './input.js';

const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT', ...(process.platform === 'win32' ? [] : ['SIGQUIT'])];

type Listener = (signal: NodeJS.Signals) => void;

const signalListeners = new Set<Listener>();

function setListening(event: string, listener: Listener, isOn: boolean): void {
  try {
    process[isOn ? 'prependListener' : 'removeListener'](event as 'SIGINT', listener);
  } catch {
    // Node keeps its listeners with array methods that the user may have replaced. The prompt must outlive that.
  }
}

function listenForSignals(listener: Listener, isOn: boolean): void {
  for (const signal of ENDING_SIGNALS) setListening(signal, listener, isOn);
}

/**
 * Calls `restore` before the process exits or takes a signal that would end it. The signal then does what it would
 * have done. Returns the function that stops watching.
 */
export function beforeEnding(restore: () => void): () => void {
  function onSignal(signal: NodeJS.Signals): void {
    stop();
    restore();
    if (process.listenerCount(signal) > 0) return;
    // Node would have done this itself, had nobody listened for the signal.
    if (process.stdin.isRaw) setRawMode(process.stdin, false);
    process.kill(process.pid, signal);
  }
  function stop(): void {
    setListening('exit', restore, false);
    signalListeners.delete(onSignal);
    listenForSignals(onSignal, false);
  }
  setListening('exit', restore, true);
  signalListeners.add(onSignal);
  listenForSignals(onSignal, true);
  return stop;
}

/** A signal that has a listener waits for the event loop. This lets them end the process, until the result is called. */
export function releaseEndingSignals(): () => void {
  const released = [...signalListeners];
  for (const listener of released) listenForSignals(listener, false);
  // That drops a signal which is waiting already. If it was a hang-up, the terminal shows it.
  if (process.platform !== 'win32' && !isatty(0)) process.kill(process.pid, 'SIGHUP');
  return () => {
    for (const listener of released) if (signalListeners.has(listener)) listenForSignals(listener, true);
  };
}

/** Sends a signal to `listener` alone, until the function returned is called. */
export function divertSignal(signal: NodeJS.Signals, listener: () => void): () => void {
  const reattach = detachListeners(process, [signal]);
  process.on(signal, listener);
  return () => {
    reattach();
    process.removeListener(signal, listener);
  };
}

/** True when Ctrl-Z on this input should stop the process. */
export function hasJobControl(input: unknown): boolean {
  return process.platform !== 'win32' && input === process.stdin;
}

/** Stops the whole job as the terminal would, so that a parent such as npm stops too. Returns once it is continued. */
export function stopJob(): void {
  // A listener would keep this process running, and waiting for the child that has stopped.
  const reattach = detachListeners(process, ['SIGTSTP']);
  // A process that signals itself is taken by Node to be ending, and loses its inspector for good. So a child does it.
  try {
    const { execFileSync } = require('node:child_process') as typeof import('node:child_process');
    const env = { ...process.env, NODE_OPTIONS: '' };
    execFileSync(process.execPath, ['-e', "process.kill(0, 'SIGTSTP')"], { env, stdio: 'ignore' });
  } catch (error) {
    const hasStarted = (error as { pid?: number }).pid;
    if (!hasStarted) process.kill(0, 'SIGTSTP');
  }
  reattach();
}

/** Prompts nest, when one hits a breakpoint. SIGINT is meant for the input that began last. */
const interrupts: (() => void)[] = [];

function onSigint(): void {
  interrupts.at(-1)?.();
}

/** Calls `interrupt` on SIGINT, until the function returned is called. */
export function catchSigint(interrupt: () => void): () => void {
  if (interrupts.push(interrupt) === 1) process.on('SIGINT', onSigint);
  return () => {
    interrupts.splice(interrupts.indexOf(interrupt), 1);
    if (interrupts.length === 0) process.removeListener('SIGINT', onSigint);
  };
}
