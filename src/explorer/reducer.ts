import type { Key } from '../terminal/takeover-keys.js';
import { bindingFor, setFilter } from './keymap.js';
import { typedText, typeKey } from './line-input.js';
import { moveBy } from './moves.js';
import type { Question, State, Step } from './state.js';

function submit(state: State, question: Question): Step {
  const text = typedText(question).trim();
  if (question.kind === 'filter' || text === '') return { ...state, question: undefined };
  // The effect closes the question, so that a refused answer can be mended.
  return { ...state, effect: { type: question.kind, text } };
}

function answer(state: State, question: Question, key: Key): Step {
  const isFilter = question.kind === 'filter';
  if (key.name === 'enter') return submit(state, question);
  if (
    key.name === 'escape' ||
    key.name === 'ctrl-c' ||
    (key.name === 'backspace' && isFilter && !typedText(question))
  ) {
    const closed = { ...state, question: undefined };
    return isFilter ? setFilter(closed, '') : closed;
  }
  if (isFilter && (key.name === 'up' || key.name === 'down')) return moveBy(state, key.name === 'up' ? -1 : 1);
  const typed = { ...question, ...typeKey(question, key) };
  const next = { ...state, question: typed };
  return isFilter && typedText(typed) !== state.page.filter ? setFilter(next, typedText(typed)) : next;
}

/** What a key does. Pure: whatever needs the value comes back as an effect. */
export function reduce(before: State, key: Key): Step {
  const state = { ...before, message: undefined };
  if (state.question) return answer(state, state.question, key);
  return bindingFor(state, key.name)?.press(state) ?? state;
}
