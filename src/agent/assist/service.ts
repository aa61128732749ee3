import { builtinModules } from 'node:module';
import type { Patience, TypesState } from '../../protocol/assist.js';
import {
  FRAME,
  type PastInput,
  SERVICE_IDLE_MS,
  type ServiceAnswers,
  type ServiceQuestion,
  type ServiceRequest,
  type Sources,
  type Surroundings,
} from '../../protocol/language-service.js';
import type { Answer } from '../../protocol/messages.js';
import type { Steps } from '../../protocol/steps.js';
import { evaluatorFor } from '../evaluate/evaluator.js';
import type { PastInputs } from '../evaluate/past-inputs.js';
import type { Scope, Variable } from '../evaluate/scope.js';
import { askWorker } from '../questions.js';
import { LiveTypes } from './live-types.js';

// Puts questions to TypeScript's language service, each with the part of the session that it is about.

/** Also finds words in strings and comments, where JSDoc names types. One too many does no harm. */
const NAMES = /(?<![\w$\u0080-\uffff]|[^.]\.)[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*/g;
const MOST_INPUTS = 200;
const LAST_RESULTS = ['_', '_error'];
const PEEK_TIMEOUT = 100;

function isNodeModule(name: string): boolean {
  return name !== 'module' && Array.from(builtinModules).includes(name);
}

/** Gathers the inputs and the types that some code depends on. */
class SourceGatherer {
  readonly #scope: Scope;
  readonly #past: PastInputs;
  readonly #live: LiveTypes;
  readonly #variables: Map<string, Variable>;
  readonly #locals: string[] = [];

  constructor(scope: Scope) {
    this.#scope = scope;
    this.#past = evaluatorFor(scope.context).past;
    this.#live = new LiveTypes(this.#past);
    this.#variables = new Map(scope.variables().map((variable) => [variable.name, variable]));
  }

  sourcesFor(code: string): Sources {
    const surroundings = this.#surroundings(code, undefined, (name, isImported) => this.#typeNow(name, isImported));
    const inputs: Sources['inputs'] = [];
    for (const input of this.#live.inputs) {
      if (inputs.length === MOST_INPUTS) break;
      const typeThen = (name: string, isImported: boolean): string | undefined =>
        isImported || input.assigned.includes(name) ? undefined : this.#typeOfValue(name);
      inputs.push({ ...input, ...this.#surroundings(input.code, input, typeThen) });
    }
    const { location } = this.#scope;
    const frame = location && { location, locals: this.#locals };
    return { ...surroundings, inputs, frame, directory: process.cwd(), packages: this.#live.packages };
  }

  #surroundings(
    code: string,
    reader: PastInput | undefined,
    typeOf: (name: string, isImported: boolean) => string | undefined,
  ): Surroundings {
    const found: Surroundings = { imports: [], variables: [] };
    for (const name of new Set(code.match(NAMES))) {
      if (reader?.declared.includes(name)) continue;
      const isCleared = this.#past.wasVariable(name) && !this.#variables.has(name);
      const input = !reader && (isCleared || this.#isLocal(name)) ? undefined : this.#past.lastToName(name, reader);
      if (input) this.#live.inputs.add(input);
      if (input) found.imports.push([name, input.name]);
      const type = typeOf(name, input !== undefined);
      if (type) found.variables.push([name, type]);
    }
    return found;
  }

  #isLocal(name: string): boolean {
    const variable = this.#variables.get(name);
    return this.#scope.location !== undefined && variable !== undefined && !variable.isOuter;
  }

  /** A name may hold something else by now than its last input gave it, so new code goes by the value. */
  #typeNow(name: string, isImported: boolean): string | undefined {
    const isLocal = this.#isLocal(name);
    if (isLocal) this.#locals.push(name);
    const lastResult = LAST_RESULTS.includes(name) ? this.#scope.peek(name, PEEK_TIMEOUT) : undefined;
    const reading = this.#variables.get(name)?.reading ?? lastResult;
    const value = reading?.state === 'value' ? reading.value : undefined;
    if (value !== undefined && value !== null) return this.#live.ofVariable(name, value, isLocal);
    // A variable that has no value yet may have a declared type.
    if (isLocal) return `typeof ${FRAME}.${name}`;
    return isImported ? undefined : this.#typeOfValue(name);
  }

  #typeOfValue(name: string): string | undefined {
    const reading = this.#variables.get(name)?.reading;
    if (reading) return reading.state === 'value' ? this.#live.of(reading.value) : 'any';
    return isNodeModule(name) ? `typeof import('node:${name}')` : undefined;
  }
}

function requestFor(question: ServiceQuestion, scope: Scope): ServiceRequest {
  return { ...question, sources: new SourceGatherer(scope).sourcesFor(question.code) };
}

/** A key's hints ask twice, and ask again when a late answer has come. */
const KEPT_ANSWERS = 4;
/** How long a running service is waited for. Keys wait meanwhile at Tab, and never for a hint. */
const MS_TO_WAIT = 200;

const answers = new Map<string, Answer>();
let latest: string | undefined;
let isBusy = false;
let lastAnswered = -Infinity;

function isRunning(): boolean {
  return Date.now() - lastAnswered < SERVICE_IDLE_MS;
}

/** One question is out at a time, so that those about text that has since changed are never put. */
function send(request: string): void {
  isBusy = true;
  askWorker(JSON.parse(request), (answer) => {
    [isBusy, lastAnswered] = [false, Date.now()];
    answers.set(request, answer);
    for (const old of [...answers.keys()].slice(0, -KEPT_ANSWERS)) answers.delete(old);
  });
}

/** Pauses while the service works on a question. */
export function* serviceReady(): Steps<void> {
  while (isBusy) yield { forTypes: {} };
}

type AnswerTo<Question extends ServiceQuestion> = ServiceAnswers[Question['wants']];

/** Waits for as long as it takes. */
export function* askService<Question extends ServiceQuestion>(
  question: Question,
  scope: Scope,
): Steps<Answer<AnswerTo<Question>>> {
  let answer: Answer<AnswerTo<Question>> | undefined;
  askWorker<AnswerTo<Question>>(requestFor(question, scope), (given) => {
    [answer, lastAnswered] = [given, Date.now()];
  });
  while (!answer) yield { forTypes: {} };
  return answer;
}

/** Asks the service while code is being typed, when an answer is of use only if it is quick. */
export class QuickQuestions {
  /** Why an answer was left out, if one was. */
  state: TypesState | undefined;
  readonly #scope: Scope;
  readonly #patience: Patience;

  constructor(scope: Scope, patience: Patience) {
    this.#scope = scope;
    this.#patience = patience;
  }

  /** With `isWorthStarting` false, the service answers if it runs, and only Tab starts it. */
  *ask<Question extends ServiceQuestion>(
    question: Question,
    isWorthStarting = true,
  ): Steps<AnswerTo<Question> | undefined> {
    const { isAsked, startsTypes } = this.#patience;
    if (!isBusy && !isRunning() && !(startsTypes && (isWorthStarting || isAsked))) {
      if (isWorthStarting) this.state = 'wanted';
      return undefined;
    }
    const deadline = Date.now() + (isRunning() ? MS_TO_WAIT : 0);
    const request = JSON.stringify(requestFor(question, this.#scope));
    for (latest = request; !answers.has(request); yield { forTypes: { ms: deadline - Date.now() } }) {
      if (latest === request && !isBusy) send(request);
      if (latest === request && Date.now() < deadline) continue;
      this.state = 'loading';
      return undefined;
    }
    const answer = answers.get(request) as Answer<AnswerTo<Question>>;
    return 'answer' in answer ? answer.answer : undefined;
  }
}
