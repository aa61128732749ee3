import type { REPLServer } from 'node:repl';
import { earlierLines } from '../../compat/repl-server.js';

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

export type Finish = (error: Error | null) => void;

interface Hooks {
  /** A line that the server will run as a dot command. */
  onDotCommand(line: string): void;
  /** A line that looks like a dot command and is none, in place of the server's complaint. */
  onUnknownKeyword(keyword: string): void;
  /** All the lines of an input so far, in place of the server's `eval`. */
  onInput(input: string, finish: Finish): void;
  /** Calls `show`, unless it is not the time for a prompt. */
  onPrompt(show: () => void): void;
  /** Comes after every line before it. */
  onEndOfInput(): void;
  /** `.exit`, Ctrl-D or `server.close()`, in place of the server's closing. */
  onClose(): void;
}

/** Routes a server's lines through a queue and its work through `hooks`. */
export function hookServer(server: REPLServer, queue: InputQueue, hooks: Hooks): void {
  const { emit, eval: evaluate, prompt } = server;
  // The server also calls its `eval` for other ends, such as completion.
  let isSubmitting = false;

  function submit(line: string): void {
    const keyword = server.editorMode ? undefined : /^\s*\.([^\s.\d]\S*)/.exec(line)?.[1];
    if (keyword && server.commands[keyword]) hooks.onDotCommand(line);
    else if (keyword && earlierLines(server) === '') {
      hooks.onUnknownKeyword(keyword);
      return;
    }
    isSubmitting = true;
    try {
      emit.call(server, 'line', line);
    } finally {
      isSubmitting = false;
    }
  }

  Object.assign(server, {
    emit(event: string, ...args: unknown[]): boolean {
      if (event !== 'line') return Reflect.apply(emit, server, [event, ...args]);
      const line = String(args[0] ?? '');
      queue.push(() => submit(line), server.terminal ? '' : `${line}\n`);
      return true;
    },
    eval(...args: Parameters<typeof evaluate>) {
      if (!isSubmitting) return evaluate.apply(server, args);
      isSubmitting = false;
      // From Node 24.1, the lines of one input are joined by \r.
      hooks.onInput(args[0].replace(/\r\n?/g, '\n').replace(/\n$/, ''), args[3] as Finish);
    },
    prompt: (preserveCursor?: boolean) => hooks.onPrompt(() => prompt.call(server, preserveCursor)),
    close(): void {
      const hasEnded = Reflect.get(server.input, 'readableEnded') === true && !queue.isHandling;
      if (hasEnded) queue.push(hooks.onEndOfInput);
      else hooks.onClose();
    },
  });
}
