import { readFileSync, statSync } from 'node:fs';
import type { Runtime } from 'node:inspector';
import { setTimeout as delay } from 'node:timers/promises';
import { builtFile } from '../host.js';
import { type Delivery, PAUSE_IS_OVER } from '../protocol/stops.js';
import { deferred } from './deferred.js';
import { type Address, formatAddress, InspectorClient } from './inspector-client.js';
import { listeningAddresses, wasStartedInspecting, whyNotAttachable } from './processes.js';
import { listenForThreads } from './socket.js';
import type { Transport } from './thread.js';

// Each function here throws an error whose message ends the sentence "Cannot attach to X: …".

export interface Attachment {
  transport: Transport;
  /** The inspector's port was closed before, so it is to be closed again. */
  hasOpenedPort: boolean;
}

const MS_TO_OPEN = 5_000;
const MS_TO_ANSWER = 20_000;
const MS_TO_SEND = 200;
const MS_BETWEEN_LOOKS = 10;
const MS_BETWEEN_PINGS = 150;
const NO_ANSWER = 'it does not answer, and may be waiting in native code, as in execSync';
const NEVER_OPENED =
  'it opened no inspector. Its port (9229 by default) may be taken, it may handle SIGUSR1 itself or run under --permission, or it is waiting in native code and will open the port later';

async function firstInspector(addresses: Address[]): Promise<InspectorClient | undefined> {
  for (const address of addresses) {
    const client = await InspectorClient.connect(address).catch(() => undefined);
    if (client) return client;
  }
  return undefined;
}

/** Never assumes a port: only one that the process itself listens on is tried. */
async function openInspector(pid: number): Promise<{ client: InspectorClient; hasOpenedPort: boolean }> {
  const before = listeningAddresses(pid);
  const wasInspecting = wasStartedInspecting(pid);
  const usualFirst = before.toSorted((a, b) => Number(b.port === 9229) - Number(a.port === 9229));
  const open = await firstInspector(wasInspecting ? usualFirst : before.filter(({ port }) => port === 9229));
  if (open) return { client: open, hasOpenedPort: false };
  const seen = new Set(before.map(formatAddress));
  const refusal = whyNotAttachable(pid);
  if (refusal) throw new Error(refusal);
  process.kill(pid, 'SIGUSR1');
  for (const deadline = Date.now() + MS_TO_OPEN; Date.now() < deadline; await delay(MS_BETWEEN_LOOKS)) {
    const added = listeningAddresses(pid).filter((address) => !seen.has(formatAddress(address)));
    for (const address of added) seen.add(formatAddress(address));
    const client = await firstInspector(added);
    if (client) return { client, hasOpenedPort: true };
  }
  // It may have opened the inspector by itself. Asking is the last resort, since its other ports get a stray request.
  const unflagged = wasInspecting ? undefined : await firstInspector(listeningAddresses(pid));
  if (unflagged) return { client: unflagged, hasOpenedPort: false };
  throw new Error(whyNotAttachable(pid) ?? NEVER_OPENED);
}

async function checkVersion(client: InspectorClient): Promise<void> {
  const version = String((await patiently(client.evaluate('process.versions.node'), NO_ANSWER)).value);
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major * 1000 + minor < 20_012) throw new Error(`it runs Node ${version}, and objscope needs 20.12 or later`);
}

/** Gives up at Ctrl-C, or when the program has not answered in time. */
async function patiently<Result>(work: Promise<Result>, ifLate: string): Promise<Result> {
  const { promise: reason, resolve: giveUp } = deferred<string>();
  const timer = setTimeout(giveUp, MS_TO_ANSWER, ifLate);
  const onSigint = (): void => giveUp('you pressed Ctrl-C');
  process.on('SIGINT', onSigint);
  try {
    return await Promise.race([work, reason.then((message) => Promise.reject(new Error(message)))]);
  } finally {
    clearTimeout(timer);
    process.removeListener('SIGINT', onSigint);
  }
}

/** Has a process of this machine load the agent and join a private socket. The inspector's port serves only for that. */
export async function attachToProcess(pid: number): Promise<Attachment> {
  const refusal = whyNotAttachable(pid);
  if (refusal) throw new Error(refusal);
  const { promise: joined, resolve } = deferred<Transport>();
  const listener = await listenForThreads(resolve);
  const { client, hasOpenedPort } = await openInspector(pid);
  try {
    const { value } = await patiently(client.evaluate('process.pid'), NO_ANSWER);
    if (value !== pid) throw new Error('another process answered on its port');
    await checkVersion(client);
    const [realm, socket] = [builtFile('realm.cjs'), listener.path].map((path) => JSON.stringify(path));
    const loading = client.evaluate(`require(${realm}).loadProgramSide().joinSocket(${socket}, false)`);
    const joining = Promise.race([joined, loading.then(() => joined)]);
    const transport = await patiently(joining, `it cannot reach objscope's socket, ${listener.path}`);
    void loading.catch(() => {}).then(() => client.close());
    return { transport, hasOpenedPort };
  } catch (error) {
    // A program that does not answer now does this when it can.
    const closePort = "void require('node:timers').setImmediate(require('node:inspector').close)";
    if (hasOpenedPort) await Promise.race([client.evaluate(closePort).catch(() => {}), delay(MS_TO_SEND)]);
    await client.close();
    throw error;
  } finally {
    listener.close();
  }
}

/** Code that gives the program's side of objscope from the text of its files. A second attach finds it under `key`. */
function programSideCode(key: string): string {
  const text = (name: string): string => readFileSync(builtFile(name), 'utf8');
  const sources = JSON.stringify({ agent: text('agent.bundle.js'), program: text('program.bundle.js') });
  const load = `((module, exports, require, __filename) => { ${text('realm.cjs')}
    return module.exports.loadProgramSide(${sources}) })({}, {}, require, '/objscope/dist/realm.cjs')`;
  return `(globalThis[${key}] ?? Object.defineProperty(globalThis, ${key}, { value: ${load} })[${key}])`;
}

/** Sends the agent to a program that listens for a debugger, and speaks to it through that same connection. */
export async function attachToAddress(address: Address): Promise<Attachment> {
  const client = await InspectorClient.connect(address);
  const name = `objscope${process.pid}`;
  const key = `Symbol.for('objscope ${statSync(builtFile('realm.cjs')).mtimeMs}')`;
  const early: string[] = [];
  let receive = (json: string): void => void early.push(json);
  let isResuming = false;
  const tell = (method: string, params?: object): void => void client.post(method, params).catch(() => {});
  function leave(): Promise<void> {
    tell('Debugger.disable');
    tell('Runtime.removeBinding', { name });
    return client.close();
  }
  client.onEvent = (method, { payload }) => {
    // Node waits for its debuggers to leave before it exits.
    if (method === 'NodeRuntime.waitingForDisconnect') void leave();
    else if (method === 'Debugger.resumed') isResuming = false;
    else if (payload === PAUSE_IS_OVER) {
      isResuming = true;
      tell('Debugger.resume');
    } else if (method === 'Runtime.bindingCalled') receive(String(payload));
  };
  try {
    await checkVersion(client);
    await client.post('NodeRuntime.notifyWhenWaitingForDisconnect', { enabled: true });
    await client.post('Runtime.addBinding', { name });
    const binding = `((binding) => (delete globalThis.${name}, binding))(${name})`;
    await client.evaluate(`${programSideCode(key)}.joinBinding('${name}', ${binding})\n//# sourceURL=objscope:attach`);
    await client.post('Debugger.enable', { maxScriptsCacheSize: 0 });
    const deliver = async (delivery: Delivery): Promise<void> => {
      const expression = `this[${key}].deliver('${name}', ${JSON.stringify(JSON.stringify(delivery))})`;
      // Node takes no message while it handles another, so a pause inside this one would never end.
      const reply = await client
        .post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression, silent: true, disableBreaks: true })
        .catch(() => undefined);
      if (delivery.kind !== 'ping') return;
      // Node forgets a resume that comes while the agent's listener is still returning.
      if (isResuming) tell('Debugger.resume');
      else if (reply?.result.value === true) tell('Debugger.pause');
    };
    const pings = setInterval(deliver, MS_BETWEEN_PINGS, { kind: 'ping' } satisfies Delivery);
    void client.closed.then(() => clearInterval(pings));
    const transport: Transport = {
      isLocal: false,
      write: (message) => void (message.kind === 'heard' || deliver(message)),
      listen(onMessage, onClose) {
        receive = (json) => onMessage(JSON.parse(json));
        queueMicrotask(() => early.forEach(receive));
        void client.closed.then(onClose);
      },
      close: () => void deliver({ kind: 'end' }).then(leave),
    };
    return { transport, hasOpenedPort: false };
  } catch (error) {
    await leave();
    throw error;
  }
}
