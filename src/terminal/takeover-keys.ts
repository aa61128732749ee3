import { EventEmitter } from 'node:events';
import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';

export interface Key {
  /** The character itself, or a name such as `up`, `enter`, `ctrl-c` or `shift-tab`. */
  name: string;
  /** What the terminal sent. */
  sequence: string;
}

const ESCAPE = '\x1b';
/** How long, in milliseconds, an Esc may wait for the rest of a sequence. */
const ESCAPE_TIMEOUT = 40;

export function isPrintable({ sequence }: Key): boolean {
  return /^\P{Cc}$/u.test(sequence);
}

function nameOf({ name = 'unknown', ctrl, shift }: Keypress): string {
  if (name === 'return') return 'enter';
  return `${ctrl ? 'ctrl-' : ''}${shift && name === 'tab' ? 'shift-' : ''}${name}`;
}

/** Nothing here is bound to Alt, so what readline reads as Alt and a key was a quick Esc and then that key. */
function keysOf(keypress: Keypress): Key[] {
  const { sequence = '' } = keypress;
  const rest = sequence.slice(1);
  if (sequence.startsWith(ESCAPE) && rest !== '' && !/^[[O]./s.test(rest)) {
    return [{ name: 'escape', sequence: ESCAPE }, ...keysOf({ ...keypress, sequence: rest })];
  }
  const key = { name: sequence, sequence };
  return [isPrintable(key) ? key : { name: nameOf(keypress), sequence }];
}

/** Returns a function that takes chunks of input and calls `onKey` for each key in them. */
export function decodeKeys(onKey: (key: Key) => void): (chunk: Buffer | string) => void {
  const relay = new EventEmitter();
  relay.on('keypress', (_text, keypress: Keypress) => {
    for (const key of keysOf(keypress)) onKey(key);
  });
  const options = { escapeCodeTimeout: ESCAPE_TIMEOUT };
  emitKeypressEvents(relay as NodeJS.ReadableStream, options as unknown as Interface);
  return (chunk) => void relay.emit('data', chunk);
}
