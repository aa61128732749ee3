import { createScope, Workspace } from '../../src/agent/index.js';
import { connectLocally } from '../../src/connect/local.js';

/** A workspace on a scope, and the agent that serves it through JSON. */
export function agentOn(scope = createScope()) {
  const workspace = new Workspace(scope);
  return { workspace, agent: connectLocally(workspace) };
}

/** Takes work through all its steps, waiting where the user's code awaits. */
export async function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
    await value.until;
  }
}
