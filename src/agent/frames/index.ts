import type { Frames } from '../../protocol/frames.js';
import { Refusal } from '../../protocol/steps.js';
import { isError } from '../describe/errors/facts.js';
import { hasInspector } from '../inspector/session.js';
import { successOf, type Workspace } from '../workspace.js';
import { skipBreakpoints } from './breakpoint.js';
import { addAdvice, errorReport, noStack, sourceAround, tracedStack } from './errors.js';
import { localsOf, nameOfFrame } from './frames.js';
import { evaluateKeepingFrames } from './post-mortem.js';
import { type Selection, scopeAt, selectionOf, summaryOf } from './selection.js';

const MOST_LOCALS = 12;

export function framesOf(workspace: Workspace): Frames {
  function selection(): Selection {
    const selected = selectionOf(workspace.scope);
    if (!selected) throw new Refusal('There are no frames here. They come from :debug EXPR and await breakpoint().');
    return selected;
  }

  function frameAt(index: number) {
    const { frames } = selection();
    const frame = frames[index];
    if (frames.length === 0) throw new Refusal('None of your code is running, so there are no frames.');
    if (!frame) throw new Refusal(`There is no frame ${index}. The outermost is ${frames.length - 1}.`);
    return frame;
  }

  return {
    trace(subject) {
      const thrown = subject ? { error: workspace.valueOf(subject) } : workspace.lastError;
      if (!thrown) throw new Refusal('Nothing has been thrown yet. :trace ERROR shows an error that you hold.');
      if (isError(thrown.error))
        return { ...errorReport(thrown.error, workspace.preferences, tracedStack), advice: undefined };
      const what = subject ? 'That value' : 'The last thrown value';
      throw new Refusal(`${what} is not an Error, so it has no stack. :debug EXPR shows where any value is thrown.`);
    },

    *debug(code) {
      if (!hasInspector()) throw new Refusal(':debug needs the inspector, which this process does not have.');
      const { outcome, frames } = yield* evaluateKeepingFrames(workspace.scope, code);
      if (outcome.state !== 'threw') return workspace.finish(successOf(outcome));
      const { error } = outcome;
      if (frames.length === 0) {
        addAdvice(error, 'There are no frames to enter: V8 did not pause in a function of yours.');
        throw error;
      }
      workspace.lastError = { error };
      workspace.scope = scopeAt({ frames, index: 0, top: workspace.topScope, returnTo: workspace.scope });
      return { error: errorReport(error, workspace.preferences, noStack) };
    },

    stack() {
      const { frames, index } = selection();
      const listed = frames.map((frame) => {
        const { location } = frame;
        return { name: nameOfFrame(frame), location, line: sourceAround(location, 0).lines[0]?.trim() ?? '' };
      });
      return { current: index, frames: listed };
    },

    frame(index, room) {
      const frame = frameAt(index);
      const all = localsOf(frame);
      const locals = { shown: all.slice(0, MOST_LOCALS), totalLocals: all.length };
      return { index, ...summaryOf(frame, locals, room, workspace.preferences) };
    },

    enter(index) {
      frameAt(index);
      workspace.scope = scopeAt({ ...selection(), index });
    },

    leave(skipsBreakpoints) {
      const { returnTo } = selection();
      if (skipsBreakpoints) skipBreakpoints();
      if (returnTo) workspace.scope = returnTo;
      return !returnTo;
    },
  };
}
