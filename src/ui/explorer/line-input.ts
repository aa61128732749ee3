import { isPrintable } from '../terminal/keys.js';

/** A line being typed, as the text on either side of the cursor. */
export interface LineInput {
  before: string;
  after: string;
  /** The text is a suggestion: typing replaces it, and any other key keeps it. */
  isSelected: boolean;
}

type Sides = [before: string, after: string];

const LAST = /.$/su;
const FIRST = /^./su;

const EDITS: [string[], (before: string, after: string) => Sides][] = [
  [['backspace'], (before, after) => [before.replace(LAST, ''), after]],
  [['delete', 'ctrl-d'], (before, after) => [before, after.replace(FIRST, '')]],
  [['left', 'ctrl-b'], (before, after) => [before.replace(LAST, ''), (LAST.exec(before)?.[0] ?? '') + after]],
  [['right', 'ctrl-f'], (before, after) => [before + (FIRST.exec(after)?.[0] ?? ''), after.replace(FIRST, '')]],
  [['home', 'ctrl-a'], (before, after) => ['', before + after]],
  [['end', 'ctrl-e'], (before, after) => [before + after, '']],
  [['ctrl-u'], (_, after) => ['', after]],
  [['ctrl-k'], (before) => [before, '']],
  [['ctrl-w'], (before, after) => [before.trimEnd().replace(/[\p{L}\p{N}_$]+$|.$/su, ''), after]],
];

export function lineInput(text: string, isSelected = false): LineInput {
  return { before: text, after: '', isSelected: isSelected && text !== '' };
}

export function typedText({ before, after }: LineInput): string {
  return before + after;
}

export function typeKey(input: LineInput, key: string): LineInput {
  if (isPrintable(key)) {
    return { before: (input.isSelected ? '' : input.before) + key, after: input.after, isSelected: false };
  }
  const edit = EDITS.find(([names]) => names.includes(key))?.[1];
  if (!edit) return input;
  const [before, after] = edit(input.before, input.after);
  return { before, after, isSelected: false };
}
