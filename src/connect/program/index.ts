import { debugThread, hasInspector } from '../../agent/index.js';
import { host } from '../../host.js';
import { DEBUGGER_HOOK } from '../../protocol/stops.js';
import { InspectorLink, RelayLink } from './links.js';

// The entry of the bundle that joins a thread of another program to the UI.

function refuseSecondDebugger(): void {
  if (DEBUGGER_HOOK in host) throw new Error('another objscope is debugging it');
}

/** With `waits`, the thread's own code runs only once the UI has answered. */
export function joinSocket(socketPath: string, waits: boolean): void {
  refuseSecondDebugger();
  const link = new RelayLink(socketPath);
  if (hasInspector()) debugThread(link, waits);
  else link.close();
}

let bound: { name: string; link: InspectorLink } | undefined;

/** `name` tells this UI's messages from those of one that was taken for gone. */
export function joinBinding(name: string, binding: (text: string) => void): void {
  refuseSecondDebugger();
  bound = { name, link: new InspectorLink(binding) };
  debugThread(bound.link, false);
}

/** Takes a message from the UI. Returns true if the thread is too busy to take its orders. */
export function deliver(name: string, json: string): boolean {
  return bound?.name === name && bound.link.deliver(json);
}
