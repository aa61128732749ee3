import { type REPLServer, Recoverable } from 'node:repl';
import {
  createScope,
  enableTypeScriptRequire,
  failure,
  isObject,
  type Outcome,
  prototypesOf,
  type Scope,
  untilCalled,
  Workspace,
} from '../agent/index.js';
import { breaksOnSigint, interceptErrors, isUnderscoreAssigned, runWithin } from '../compat/repl-server.js';
import type { ReplOptions } from '../options.js';
import type { Steps } from '../protocol/steps.js';
import type { Prompt } from '../ui/repl/prompt.js';
import { adoptServer, createPrompt } from '../ui/repl/server.js';
import { detachListeners } from '../ui/terminal/input.js';
import { Terminal } from '../ui/terminal/terminal.js';
import { offerLastResults, sessionOn } from './local-session.js';

const PATH = /^[a-z_$][\w$]*(\.[a-z_$][\w$]*)*$/i;

const extended = new WeakSet<REPLServer>();

/** A workspace on the server's context, which starts afresh when `.clear` replaces that. */
function workspaceOn(server: REPLServer, terminal: Terminal, makeScope: () => Scope): Workspace {
  const workspace = new Workspace(makeScope());
  const provide = (): void => void offerLastResults(server.context, workspace, terminal, isUnderscoreAssigned(server));
  provide();
  server.prependListener('reset', () => {
    workspace.last = workspace.lastError = undefined;
    workspace.topScope = workspace.scope = makeScope();
    provide();
  });
  return workspace;
}

/** A client that hangs up before its answer is written must not bring the program down. */
function closeWithStreams(prompt: Prompt): void {
  const { server } = prompt;
  const close = (): void => prompt.close();
  if (server.output === process.stdout) return;
  server.on('error', close).output.on('error', close);
  server.input.once('close', () => prompt.queue.push(close));
}

/** Takes each step where the server catches what the code throws later. */
function* within<Result>(server: REPLServer, steps: Steps<Result>): Steps<Result> {
  try {
    for (;;) {
      const { done, value } = runWithin(server, () => steps.next());
      if (done) return value;
      yield value;
    }
  } finally {
    steps.return(undefined as Result);
  }
}

/** A console with a context and a `console` of its own, over any pair of streams. */
export function startRepl(options: ReplOptions = {}): REPLServer {
  const { context = {}, input = process.stdin, output = process.stdout } = options;
  enableTypeScriptRequire();
  const terminal = new Terminal({ input, output });
  const prompt: Prompt = createPrompt(
    { terminal, loadSession: async () => session },
    { prompt: options.prompt, terminal: terminal.isTerminal, useGlobal: false },
  );
  const { server } = prompt;
  const workspace = workspaceOn(server, terminal, () => {
    const scope = createScope({ context: server.context, isConsole: true });
    return { ...scope, evaluate: (...input) => within(server, scope.evaluate(...input)) };
  });
  const session = sessionOn(workspace, { terminal });
  function offerContext(): void {
    // Descriptors, so that a getter runs when it is used and not before.
    for (const key of Reflect.ownKeys(context)) {
      const descriptor = Reflect.getOwnPropertyDescriptor(context, key);
      Reflect.defineProperty(server.context, key, { ...descriptor, configurable: true });
    }
  }
  offerContext();
  server.on('reset', offerContext);
  interceptErrors(server, (error) => {
    void prompt.reportLate(workspace.keepError(error));
    return true;
  });
  closeWithStreams(prompt);
  extended.add(server);
  server.displayPrompt();
  return server;
}

/** An `eval` says with a Recoverable that the input goes on on the next line. */
function foreignFailure(error: unknown): Outcome {
  return isObject(error) && prototypesOf(error).includes(Recoverable.prototype)
    ? { state: 'unfinished' }
    : failure(error);
}

/** Runs code through the `eval` that the server has now, whatever its language. */
function adoptEval(server: REPLServer): Scope['evaluate'] {
  const { eval: theirEval } = server;
  let settle: ((outcome: Outcome) => void) | undefined;
  let count = 0;
  // Node's own `eval` never calls back after a throw.
  interceptErrors(server, (error) => {
    const isAwaited = settle !== undefined;
    settle?.(foreignFailure(error));
    return isAwaited;
  });

  function start(code: string, end: (outcome: Outcome) => void): void {
    const finish = (error: unknown, ...result: unknown[]): void => {
      const [value] = result;
      const text = code.trim();
      const hasValue = result.length > 0 && !(server.ignoreUndefined && value === undefined);
      const shown = { value, hasValue, name: PATH.exec(text)?.[0], endsWithSemicolon: text.endsWith(';') };
      end(error ? foreignFailure(error) : { state: 'value', ...shown });
    };
    // Node's own `eval` dies of Ctrl-C when the process has a listener for it.
    const reattach = detachListeners(process, breaksOnSigint(server) ? ['SIGINT'] : []);
    try {
      theirEval.call(server, `${code}\n`, server.context, `REPL${++count}`, finish);
    } catch (error) {
      end(foreignFailure(error));
    } finally {
      reattach();
    }
  }

  return function* (code) {
    try {
      return yield* untilCalled<Outcome>((end) => {
        const settleThis = (outcome: Outcome): void => {
          if (settle === settleThis) settle = undefined;
          end(outcome);
        };
        settle = settleThis;
        start(code, settleThis);
      });
    } finally {
      // It was dropped, so their `eval` is told to give up its `await`, and its error is still ours to take.
      if (settle && breaksOnSigint(server)) server.emit('SIGINT');
      else settle = undefined;
    }
  };
}

/** Adds the panel and the commands to a server. Code still runs through its own `eval`, in its own context. */
export function extendRepl(server: REPLServer): void {
  if (extended.has(server)) return;
  extended.add(server);
  const { input, output, useColors: color, terminal: isTerminal } = server;
  const terminal = new Terminal({ input, output, color, isTerminal });
  const evaluate = adoptEval(server);
  const workspace = workspaceOn(server, terminal, () => ({ ...createScope({ context: server.context }), evaluate }));
  const session = sessionOn(workspace, { terminal, hasForeignEval: true });
  closeWithStreams(adoptServer({ server, terminal, loadSession: async () => session }));
}
