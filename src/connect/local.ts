import { answerQuestion, serve, takeQuestions, type Workspace } from '../agent/index.js';
import type { RemoteAgent } from '../protocol/agent.js';
import type { Steps } from '../protocol/steps.js';
import { connect } from './client.js';
import { askWorker, waitForWorker } from './types-worker.js';

/** An agent in this process. It is spoken to in JSON like any other, so that both are one path. */
export function connectLocally(workspace: Workspace): RemoteAgent {
  return connect(serve(workspace));
}

/** Does the agent's work without the event loop, and blocks the thread while it waits for declarations. */
export function finishNow<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    for (const { id, request } of takeQuestions()) askWorker(request, (answer) => answerQuestion(id, answer));
    if (done) return value;
    if ('forTypes' in value) waitForWorker();
  }
}
