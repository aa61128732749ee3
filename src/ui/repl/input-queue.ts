import type { REPLServer } from 'node:repl';

/** A key, a paste, a piped line or the end of the input. */
interface Item {
  /** What was sent for it. */
  typed: string;
  handle(): void;
}

/** Keeps input in order: while anything holds the queue, what arrives waits its turn. */
export class InputQueue {
  #items: Item[] = [];
  #next = 0;
  #holds = 0;
  #isHandling = false;

  get isHeld(): boolean {
    return this.#holds > 0;
  }

  /** True during the synchronous handling of an item. */
  get isHandling(): boolean {
    return this.#isHandling;
  }

  push(handle: () => void, typed = ''): void {
    // What an item causes, as Enter causes a line, is part of that item.
    if (this.#isHandling) handle();
    else {
      this.#items.push({ typed, handle });
      this.#drain();
    }
  }

  /** Puts these before all that waits. For whoever holds the queue. */
  putFirst(handlers: (() => void)[]): void {
    this.#items = [...handlers.map((handle) => ({ typed: '', handle })), ...this.#items.slice(this.#next)];
    this.#next = 0;
  }

  /** Returns the function that lets go. */
  hold(): () => void {
    this.#holds++;
    return () => {
      this.#holds--;
      this.#drain();
    };
  }

  /** The start of what was typed ahead. */
  peek(count: number): string {
    return this.#typed(this.#next + count);
  }

  /** Empties the queue, and returns what was typed ahead. */
  takeAll(): string {
    const typed = this.#typed(this.#items.length);
    this.#items = [];
    this.#next = 0;
    return typed;
  }

  #typed(end: number): string {
    return this.#items
      .slice(this.#next, end)
      .map(({ typed }) => typed)
      .join('');
  }

  #drain(): void {
    if (this.#isHandling) return;
    this.#isHandling = true;
    try {
      while (!this.isHeld && this.#next < this.#items.length) this.#items[this.#next++]?.handle();
      if (this.#next === this.#items.length) this.takeAll();
    } finally {
      this.#isHandling = false;
    }
  }
}

export const CONTINUATION = /^\s*(\??\.[a-z_$#]|\?.|[*%,]|&&|\|\||(else|catch|finally)\b)/i;
const LOOK_AHEAD = 1000;

/**
 * A pipe, or a terminal that does not mark pastes, sends lines as if typed very fast. This tells whether the line that
 * is already waiting belongs to `input`, as the next call of a chain does.
 */
export function continuesAhead(input: string, queue: InputQueue, { commands, terminal }: REPLServer): boolean {
  const next = /^\n?([^\r\n]*)/.exec(queue.peek(terminal ? LOOK_AHEAD : 1))?.[1] ?? '';
  const keyword = /^\s*\.(\w+)(\s|$)/.exec(next)?.[1];
  // In a pipe, a line that starts with a stray operator is more likely a mistake, which must not undo the one before.
  if (!terminal && !/^[\sa-z]/.test(next)) return false;
  return input.trim() !== '' && CONTINUATION.test(next) && !(keyword && keyword in commands);
}
