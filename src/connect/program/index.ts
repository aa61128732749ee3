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

/** Returns the function that takes the UI's messages. */
export function joinBinding(binding: (text: string) => void): (json: string) => boolean {
  refuseSecondDebugger();
  const link = new InspectorLink(binding);
  debugThread(link, false);
  return (json) => link.deliver(json);
}
