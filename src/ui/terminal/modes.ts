import { setRawMode } from './input.js';
import { beforeEnding } from './signals.js';
import type { Terminal } from './terminal.js';

const MARK_PASTES = '\x1b[?2004h';
const STOP_MARKING_PASTES = '\x1b[?2004l';

/** The terminals in key mode, each with the function that stops watching for the end of the process. */
const inKeyMode = new WeakMap<Terminal, () => void>();

/** Keys arrive one by one and pastes are marked, until `leaveKeyMode` or the end of the process. */
export function enterKeyMode(terminal: Terminal): void {
  if (!terminal.input) return;
  setRawMode(terminal.input, true);
  if (terminal.isInteractive) terminal.output.write(MARK_PASTES);
  if (inKeyMode.has(terminal)) return;
  const restore = (): void => {
    leaveKeyMode(terminal);
    // The program may have a handler of its own for the signal, and live on.
    setImmediate(() => terminal.input?.listenerCount('data') && enterKeyMode(terminal)).unref();
  };
  inKeyMode.set(terminal, terminal.input.isTTY ? beforeEnding(restore) : () => {});
}

/** Returns whether the terminal was in key mode. */
export function leaveKeyMode(terminal: Terminal, { staysRaw = false } = {}): boolean {
  const stopWatching = inKeyMode.get(terminal);
  if (!stopWatching || !terminal.input) return false;
  inKeyMode.delete(terminal);
  if (terminal.isInteractive && terminal.output.writable) terminal.output.write(STOP_MARKING_PASTES);
  if (!staysRaw) setRawMode(terminal.input, false);
  stopWatching();
  return true;
}

/**
 * Ends the line if anything stands on it, such as an echoed ^C. A window's width of spaces wraps only when it does not
 * start in the first column.
 */
export function startFreshLine(terminal: Terminal): void {
  if (terminal.isInteractive && terminal.output.columns)
    terminal.output.write(`${' '.repeat(terminal.columns)}\r\x1b[K`);
}

/** Stops marking pastes while a shell or an editor has the terminal, until the function returned is called. */
export function pausePasteMarks(terminal: Terminal): () => void {
  const send = (code: string): void => {
    if (inKeyMode.has(terminal) && terminal.isInteractive) terminal.output.write(code);
  };
  send(STOP_MARKING_PASTES);
  return () => send(MARK_PASTES);
}
