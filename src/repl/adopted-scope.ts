import { type REPLServer, Recoverable } from 'node:repl';
import { isObject, prototypesOf } from '../engine/reflect.js';
import { createScope, type Outcome, type Scope } from '../evaluate/index.js';
import { failure } from '../evaluate/run.js';
import { detachListeners } from '../terminal/takeover-input.js';
import { breaksOnSigint, interceptErrors } from './server-internals.js';

const PATH = /^[a-z_$][\w$]*(\.[a-z_$][\w$]*)*$/i;

/** An `eval` says with this error that the input goes on on the next line. */
export function isRecoverable(error: unknown): boolean {
  return isObject(error) && prototypesOf(error).includes(Recoverable.prototype);
}

/** Returns a maker of scopes whose code runs through the `eval` that the server has now, whatever its language. */
export function adoptEval(server: REPLServer): () => Scope {
  const { eval: theirEval } = server;
  let settle: ((outcome: Outcome) => void) | undefined;
  let count = 0;
  // Node's own `eval` never calls back after a throw.
  interceptErrors(server, (error) => {
    const isAwaited = settle !== undefined;
    settle?.(failure(error));
    return isAwaited;
  });

  function evaluate(code: string, signal?: AbortSignal): Promise<Outcome> {
    return new Promise((resolve) => {
      const end = (outcome: Outcome): void => {
        if (settle === end) settle = undefined;
        signal?.removeEventListener('abort', interrupt);
        resolve(outcome);
      };
      const interrupt = (): void => {
        if (breaksOnSigint(server)) server.emit('SIGINT');
        else end({ state: 'interrupted' });
      };
      const finish = (error: unknown, ...result: unknown[]): void => {
        const [value] = result;
        const text = code.trim();
        const hasValue = result.length > 0 && !(server.ignoreUndefined && value === undefined);
        const shown = { value, hasValue, name: PATH.exec(text)?.[0], endsWithSemicolon: text.endsWith(';') };
        end(error ? failure(error) : { state: 'value', ...shown });
      };
      settle = end;
      signal?.addEventListener('abort', interrupt);
      // Node's own `eval` dies of Ctrl-C when the process has a listener for it.
      const reattach = detachListeners(process, breaksOnSigint(server) ? ['SIGINT'] : []);
      try {
        theirEval.call(server, `${code}\n`, server.context, `REPL${++count}`, finish);
      } catch (error) {
        end(failure(error));
      } finally {
        reattach();
      }
    });
  }

  return () => ({ ...createScope({ context: server.context }), evaluate });
}
