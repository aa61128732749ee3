import { formatWithOptions } from 'node:util';
import type { Evaluation } from '../protocol/values.js';
import { evaluatorFor } from './evaluate/evaluator.js';
import { isIncomplete } from './evaluate/parse.js';
import { awaited } from './evaluate/run.js';
import { time } from './evaluate/timing.js';
import { requireFromHere } from './globals.js';
import { importModule } from './loader/import.js';
import { reloadEdited } from './loader/reload.js';
import type { Workspace } from './workspace.js';

export function evaluationOf(workspace: Workspace): Evaluation {
  return {
    configure(preferences) {
      workspace.preferences = preferences;
    },
    isIncomplete,
    *run(code) {
      return workspace.finish(yield* workspace.evaluate(code));
    },
    *subject(code) {
      const subject = yield* workspace.subject(code);
      return subject && workspace.hold(subject);
    },
    time: (code, isOnce) => time(code, isOnce, workspace),
    *preload(required, imported) {
      for (const name of required) requireFromHere()(name);
      for (const name of imported) yield* awaited(importModule(name));
    },
    *reload() {
      const { edited, replacements } = yield* reloadEdited();
      const { topScope } = workspace;
      return { edited, ...evaluatorFor(topScope.context).imported.rebind(topScope.variables(), replacements) };
    },
    logText: (subject, colors) => formatWithOptions({ colors }, workspace.valueOf(subject)),
    names: () => workspace.scope.names(),
    label: () => workspace.scope.label,
    release: () => workspace.release(),
  };
}
