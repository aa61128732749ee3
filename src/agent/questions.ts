import type { Answer, Question } from '../protocol/messages.js';

// The TypeScript worker runs on the UI's side, so that it stays out of a debugged program. What the agent wants of it
// leaves with the next reply.

let unsent: Question[] = [];
const unanswered = new Map<number, (answer: Answer) => void>();
let nextId = 0;

/** Calls `settle` once, during a later request. Work that needs it pauses `forTypes` until then. */
export function askWorker<Content>(request: object, settle: (answer: Answer<Content>) => void): void {
  unanswered.set(nextId, settle as (answer: Answer) => void);
  unsent.push({ id: nextId++, request });
}

export function takeQuestions(): Question[] {
  const questions = unsent;
  unsent = [];
  return questions;
}

export function answerQuestion(id: number, answer: Answer): void {
  const settle = unanswered.get(id);
  unanswered.delete(id);
  settle?.(answer);
}

/** For when the UI has left, and no answer will come. */
export function failQuestions(failure: string): void {
  unsent = [];
  for (const id of [...unanswered.keys()]) answerQuestion(id, { failure });
}
