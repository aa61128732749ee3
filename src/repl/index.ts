import type { REPLServer } from 'node:repl';
import { createScope, type Scope } from '../evaluate/index.js';
import { enableTypeScriptRequire } from '../modules/index.js';
import type { ReplOptions } from '../options.js';
import { Terminal } from '../terminal/terminal.js';
import { adoptEval, isRecoverable } from './adopted-scope.js';
import { extendCompleter } from './completer.js';
import { provideLastResults } from './globals.js';
import { Prompt } from './prompt.js';
import { createPrompt } from './server.js';
import { interceptErrors, isUnderscoreAssigned, runWithin } from './server-internals.js';
import { PromptSession } from './session.js';

const extended = new WeakSet<REPLServer>();

/** A session on the server's context, which starts afresh when `.clear` replaces that. */
function sessionOn(server: REPLServer, terminal: Terminal, makeScope: () => Scope): PromptSession {
  const session = new PromptSession(terminal, makeScope());
  const provide = (): void => void provideLastResults(server.context, session, isUnderscoreAssigned(server));
  provide();
  server.prependListener('reset', () => {
    Object.assign(session, { last: undefined, lastError: undefined });
    session.topScope = session.scope = makeScope();
    provide();
  });
  return session;
}

/** A client that hangs up before its answer is written must not bring the program down. */
function closeWithStreams(prompt: Prompt): void {
  const { server } = prompt;
  const close = (): void => prompt.close();
  if (server.output === process.stdout) return;
  server.on('error', close).output.on('error', close);
  server.input.once('close', () => prompt.queue.push(close));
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
  const session = sessionOn(server, terminal, () => {
    const scope = createScope({ context: server.context });
    return { ...scope, evaluate: (code, signal) => runWithin(server, () => scope.evaluate(code, signal)) };
  });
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
    void prompt.reportLate(error);
    return true;
  });
  closeWithStreams(prompt);
  extended.add(server);
  server.displayPrompt();
  return server;
}

/** Adds the panel and the commands to a server. Code still runs through its own `eval`, in its own context. */
export function extendRepl(server: REPLServer): void {
  if (extended.has(server)) return;
  extended.add(server);
  const { input, output, useColors: color, terminal: isTerminal } = server;
  const terminal = new Terminal({ input, output, color, isTerminal });
  const session = sessionOn(server, terminal, adoptEval(server));
  session.foreignEval = { asksForMore: isRecoverable };
  const prompt = new Prompt({ server, terminal, loadSession: async () => session, isAdopted: true });
  extendCompleter(prompt);
  closeWithStreams(prompt);
}
