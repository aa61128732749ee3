import type { Assist, Assisted, Patience } from '../../protocol/assist.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { previewOf } from '../describe/index.js';
import type { Workspace } from '../workspace.js';
import { callAtEnd } from './call-hint.js';
import { complete } from './complete.js';
import { pathsNear } from './files.js';
import { Peeker } from './peek.js';
import { askService, QuickQuestions, serviceReady } from './service.js';

export function assistOf(workspace: Workspace): Assist {
  function* assisted<Found>(
    patience: Patience,
    find: (peeker: Peeker, service: QuickQuestions) => Steps<Found>,
  ): Steps<Assisted<Found>> {
    const peeker = new Peeker(workspace.scope, patience.timeout);
    const service = new QuickQuestions(workspace.scope, patience);
    return { found: yield* find(peeker, service), ranOutOfTime: peeker.ranOutOfTime, types: service.state };
  }

  return {
    complete: (code, patience) =>
      assisted(patience, (peeker, service) => complete(code, peeker, service, patience.isAsked === true)),
    paths: pathsNear,
    openCall: (code, patience) =>
      assisted(patience, (peeker, service) => callAtEnd(code, peeker, service, patience.isAsked === true)),
    preview(code, width, { timeout }) {
      const peeker = new Peeker(workspace.scope, timeout);
      const value = peeker.read(code);
      const preview = value === undefined ? code : previewOf(value, width, workspace.preferences);
      return { found: preview === code ? undefined : preview, ranOutOfTime: peeker.ranOutOfTime };
    },
    awaitTypes: serviceReady,
    *typeOf(code, width) {
      const reply = yield* askService({ wants: 'type', code: code.replace(/;\s*$/, ''), width }, workspace.scope);
      if ('failure' in reply) throw new Refusal(`TypeScript gave no answer: ${reply.failure}`);
      if ('syntaxError' in reply.answer) throw new Refusal(`That is not an expression: ${reply.answer.syntaxError}`);
      return reply.answer;
    },
  };
}
