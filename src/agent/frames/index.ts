import type { Frames } from '../../protocol/frames.js';
import { Refusal } from '../../protocol/steps.js';
import { widthOfText } from '../../text/width.js';
import { isError } from '../describe/errors/facts.js';
import { previewOf } from '../describe/preview.js';
import { hasInspector } from '../inspector/session.js';
import { successOf, type Workspace } from '../workspace.js';
import { skipBreakpoints } from './breakpoint.js';
import { addAdvice, errorReport, sourceAround, tracedStack } from './errors.js';
import { localsOf, nameOfFrame } from './frames.js';
import { type Selection, scopeAt, selectionOf } from './stop.js';
import { evaluateWatched } from './watched.js';

const MOST_LOCALS = 12;
const WIDEST_PREVIEW = 100;
/** The indent of a local's name, and the colon after it. */
const AROUND_A_NAME = 6;

export function framesOf(workspace: Workspace): Frames {
  function selection(): Selection {
    const selected = selectionOf(workspace.scope);
    if (!selected) throw new Refusal('There are no frames here. They come from :debug EXPR and await breakpoint().');
    return selected;
  }

  function frameAt(index: number) {
    const { frames } = selection().stop;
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
      const { outcome, frames } = yield* evaluateWatched(workspace.scope, code);
      if (outcome.state !== 'threw') return workspace.finish(successOf(outcome));
      const { error } = outcome;
      if (frames.length === 0) {
        addAdvice(error, 'There are no frames to enter: V8 did not pause in a function of yours.');
        throw error;
      }
      workspace.lastError = { error };
      workspace.scope = scopeAt({ stop: { frames, top: workspace.topScope, returnTo: workspace.scope }, index: 0 });
      return { error: errorReport(error, workspace.preferences, () => ({ stack: [] })) };
    },

    stack() {
      const { stop, index } = selection();
      const frames = stop.frames.map((frame) => {
        const { location } = frame;
        return { name: nameOfFrame(frame), location, line: sourceAround(location, 0).lines[0]?.trim() ?? '' };
      });
      return { current: index, frames };
    },

    frame(index, { margin, line, width = Infinity }) {
      const frame = frameAt(index);
      const { location, note } = frame;
      const all = localsOf(frame);
      const shown = all.slice(0, MOST_LOCALS);
      const beside = width - AROUND_A_NAME - Math.max(0, ...shown.map(({ name }) => widthOfText(name)));
      const room = Math.max(10, Math.min(WIDEST_PREVIEW, beside));
      const locals = shown.map(({ name, reading }) => ({
        name,
        preview: reading.state === 'value' ? previewOf(reading.value, room, workspace.preferences) : undefined,
      }));
      const source = sourceAround({ ...location, line: line ?? location.line }, margin);
      return { index, name: nameOfFrame(frame), location, source, locals, totalLocals: all.length, note };
    },

    enter(index) {
      frameAt(index);
      workspace.scope = scopeAt({ stop: selection().stop, index });
    },

    leave(skipsBreakpoints) {
      const { returnTo } = selection().stop;
      if (skipsBreakpoints) skipBreakpoints();
      if (returnTo) workspace.scope = returnTo;
      return !returnTo;
    },
  };
}
