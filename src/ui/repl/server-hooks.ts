import type { REPLServer } from 'node:repl';
import { earlierLines } from '../../compat/repl-server.js';
import type { InputQueue } from './input-queue.js';

export type Finish = (error: Error | null) => void;

export interface Hooks {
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
