import { types } from 'node:util';
import type { Agent } from '../protocol/agent.js';
import type { Outcome, Request, Send } from '../protocol/messages.js';
import { Halt, Refusal, type Steps } from '../protocol/steps.js';
import { analysisOf } from './analysis/index.js';
import { columnsOf } from './analysis/statistics.js';
import { assistOf } from './assist/index.js';
import { codeOf } from './code/index.js';
import { evaluationOf } from './evaluation.js';
import { filesOf } from './files/index.js';
import { framesOf } from './frames/index.js';
import { isObject, prototypesOf } from './inspector/reflect.js';
import { OpenPages } from './pages/index.js';
import { answerQuestion, takeQuestions } from './questions.js';
import { valuesOf } from './values.js';
import type { Workspace } from './workspace.js';

/** Busy work hands control back this often, so that Ctrl-C is heard. */
const MS_FOR_A_TURN = 25;

type Operations = Record<string, Record<string, (...args: unknown[]) => unknown>>;

interface Job {
  steps: Steps<unknown>;
  awaited?: Promise<unknown>;
}

export function agentOf(workspace: Workspace): Agent {
  return {
    evaluation: evaluationOf(workspace),
    values: valuesOf(workspace),
    pages: new OpenPages(workspace),
    assist: assistOf(workspace),
    code: codeOf(workspace),
    analysis: analysisOf(workspace),
    columns: columnsOf(workspace),
    files: filesOf(workspace),
    frames: framesOf(workspace),
  };
}

/** `instanceof`, without the traps that it would run on a proxy that the user's code threw. */
function isOurs<Type>(value: unknown, type: new (...args: never[]) => Type): value is Type {
  return isObject(value) && prototypesOf(value).includes(type.prototype);
}

/** Answers the UI's requests about a workspace. `more` holds further topics. */
export function serve(workspace: Workspace, more: object = {}): Send {
  const operations = { ...agentOf(workspace), ...more } as unknown as Operations;
  const jobs = new Map<number, Job>();
  let nextJob = 0;

  function advance(job: number, steps: Steps<unknown>): Outcome {
    jobs.delete(job);
    for (const deadline = Date.now() + MS_FOR_A_TURN; ; ) {
      const { done, value } = steps.next();
      if (done) return { state: 'done', result: value };
      if ('progress' in value && Date.now() < deadline) continue;
      jobs.set(job, { steps, awaited: 'until' in value ? value.until : undefined });
      return { state: 'paused', job, ...('until' in value ? {} : value) };
    }
  }

  function perform(request: Request): Outcome {
    if (request.kind === 'call') {
      const topic = operations[request.topic];
      const operation = topic?.[request.operation];
      if (!operation) throw new Refusal(`The agent has no operation ${request.topic}.${request.operation}`);
      const result = operation.apply(topic, Object.assign([], request.args));
      return types.isGeneratorObject(result) ? advance(nextJob++, result as Steps<unknown>) : { state: 'done', result };
    }
    if (request.kind === 'answer') answerQuestion(request.id, request.answer);
    else {
      const steps = jobs.get(request.job)?.steps;
      if (request.kind === 'resume')
        return steps ? advance(request.job, steps) : { state: 'halted', reason: 'interrupted' };
      jobs.delete(request.job);
      steps?.return(undefined);
    }
    return { state: 'done' };
  }

  function outcomeOf(request: Request): Outcome {
    try {
      return perform(request);
    } catch (error) {
      if (isOurs(error, Refusal)) return { state: 'refused', message: error.message };
      if (isOurs(error, Halt)) return { state: 'halted', reason: error.reason };
      return { state: 'threw', error: workspace.keepError(error) };
    }
  }

  return (json) => {
    const request: Request = JSON.parse(json);
    const reply = (): string => JSON.stringify({ ...outcomeOf(request), questions: takeQuestions() });
    const awaited = request.kind === 'resume' ? jobs.get(request.job)?.awaited : undefined;
    return awaited ? awaited.then(reply) : reply();
  };
}
