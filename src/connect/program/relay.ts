import { Session } from 'node:inspector';
import { connect } from 'node:net';
import { workerData } from 'node:worker_threads';
import { onLines } from '../../protocol/messages.js';
import type { Order, ToThread } from '../../protocol/stops.js';
import { ATTENDING, HEARD, interruptRequest, POSTED, type RelaySetup, TAKEN } from './cells.js';

// The entry of the worker that stands between a debugged thread and the UI's socket.

/** A thread that leaves an order lying for this many milliseconds is busy with the program's code. */
const PATIENCE = 100;

const { socketPath, port, cells, canBreakIn } = workerData as RelaySetup;
const socket = connect(socketPath);
let watch: NodeJS.Timeout | undefined;

/** The session does not stay: Node would hold every later pause for it, and wait for it at exit. */
function breakIn(): void {
  const session = new Session();
  session.connectToMainThread();
  session.post('Debugger.enable');
  session.post('Debugger.pause');
  session.disconnect();
}

/** V8 ignores a pause that is asked for as another ends, so this asks again. A thread in native code gets few to catch up on. */
function checkOn(order: number, waited = PATIENCE): void {
  if (Atomics.load(cells, TAKEN) >= order) return;
  const isBusy = Atomics.load(cells, ATTENDING) === 0;
  if (isBusy) breakIn();
  const wait = isBusy ? 2 * waited : waited;
  watch = setTimeout(checkOn, wait, order, wait);
}

function handOver(line: string): void {
  port.postMessage(line);
  const order = Atomics.add(cells, POSTED, 1) + 1;
  Atomics.notify(cells, POSTED);
  clearTimeout(watch);
  if (canBreakIn) watch = setTimeout(checkOn, PATIENCE, order);
}

onLines(socket, (line) => {
  const { kind }: ToThread = JSON.parse(line);
  if (kind === 'interrupt') interruptRequest(cells);
  else if (kind !== 'heard') handOver(line);
  else {
    Atomics.add(cells, HEARD, 1);
    Atomics.notify(cells, HEARD);
  }
});
socket
  .on('error', () => {})
  .on('close', () => {
    // Nobody is left to hear a notice, or to press Ctrl-C.
    Atomics.store(cells, HEARD, -1);
    Atomics.notify(cells, HEARD);
    interruptRequest(cells);
    handOver(JSON.stringify({ kind: 'end' } satisfies Order));
  });
port.on('message', (line: string) => socket.write(`${line}\n`)).on('close', () => process.exit());
