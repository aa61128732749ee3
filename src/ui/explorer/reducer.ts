import type { Size } from '../terminal/terminal.js';
import { bindingFor, RUNNING, setFilter } from './keymap.js';
import { lineInput, typedText, typeKey } from './line-input.js';
import { moveBy, settle } from './moves.js';
import type { Question, State } from './state.js';

export type Action =
  | { type: 'key'; key: string }
  /** The window's size may have changed, or the agent may have more to show. */
  | { type: 'woken'; size: Size }
  | { type: 'performed'; state: State };

function submit(state: State, question: Question): State {
  const text = typedText(question).trim();
  if (question.kind === 'filter' || (text === '' && question.kind !== 'where'))
    return { ...state, question: undefined };
  const message = question.kind === 'edit' ? { text: RUNNING, isError: false } : undefined;
  // The effect closes the question, so that a refused answer can be corrected.
  return { ...state, message, effect: { type: question.kind, text } };
}

function answer(state: State, question: Question, key: string): State {
  const isFilter = question.kind === 'filter';
  if (key === 'enter') return submit(state, question);
  if (key === 'escape' || key === 'ctrl-c' || (key === 'backspace' && isFilter && !typedText(question))) {
    const closed = { ...state, question: undefined };
    return isFilter ? setFilter(closed, '') : closed;
  }
  if (isFilter && (key === 'up' || key === 'down')) return moveBy(state, key === 'up' ? -1 : 1);
  const { offers = [] } = question;
  const offer = key === 'tab' && offers[(offers.indexOf(typedText(question)) + 1) % offers.length];
  if (offer) return { ...state, question: { ...question, ...lineInput(offer, true) } };
  const typed = { ...question, ...typeKey(question, key) };
  const next = { ...state, question: typed };
  return isFilter && typedText(typed) !== state.page.filter ? setFilter(next, typedText(typed)) : next;
}

function press(before: State, key: string): State {
  const state = { ...before, message: undefined, summary: undefined };
  if (state.question) return answer(state, state.question, key);
  if (key === 'escape' && before.summary) return state;
  return bindingFor(state, key)?.press(state, key) ?? state;
}

/** Pure: whatever needs the value comes back as the state's effect. */
export function reduce(state: State, action: Action): State {
  if (action.type === 'woken') return { ...state, size: action.size, effect: { type: 'update' } };
  return settle(action.type === 'key' ? press(state, action.key) : action.state);
}
