import { inspect } from 'node:util';
import type { Session } from '../../commands/command.js';
import { commandNamed } from '../../commands/find.js';
import { isObject } from '../../engine/reflect.js';
import { type Row, span } from '../../text/row.js';
import { truncate, widthOfText } from '../../text/width.js';
import { callHint } from './call-hint.js';
import { complete } from './complete.js';
import { peekValue } from './peek.js';

export interface Hint {
  /** What every completion goes on with. */
  rest: string;
  /** True when `rest` makes a whole name. */
  completesName: boolean;
  below?: Row | undefined;
  /** Settles when a better hint can be had. */
  improved?: Promise<void> | undefined;
}

const PREVIEW_TIMEOUT = 50;
/** The room that ` // ` takes where there is no colour. */
const MARKER = 4;

function restOfName(session: Session, input: string): Pick<Hint, 'rest' | 'completesName'> {
  const { typed, groups } = complete(input, { session, isAsked: false });
  const words = groups.flat();
  let shared = words[0] ?? '';
  for (const word of words) while (!word.startsWith(shared)) shared = shared.slice(0, -1);
  return { rest: typed ? shared.slice(typed.length) : '', completesName: words.includes(shared) };
}

function previewRow(session: Session, input: string, width: number): Row | undefined {
  const [, name, text] = /^\s*:([\w-]+)(.*)$/s.exec(input) ?? [];
  const command = commandNamed(name ?? '');
  if (command && text?.trim() === '') return [span(`:${command.name} ${command.usage}  ${command.summary}`, 'dim')];
  const code = (command?.takes === 'expression' && text ? text : input).trim();
  const value = peekValue(session, code, PREVIEW_TIMEOUT);
  const preview = value === undefined || isObject(value) ? code : inspect(value, { maxStringLength: width });
  return preview === code ? undefined : [span(preview, 'dim')];
}

/** What to show for an input with the cursor at `cursor`, and `room` cells left on its last row. */
export function hintFor(session: Session, input: string, cursor: number, room: number): Hint {
  const marker = session.terminal.hasColor ? 0 : MARKER;
  const width = session.terminal.columns - 1 - marker;
  const none = { rest: '', completesName: false };
  try {
    const found = cursor === input.length ? restOfName(session, input) : none;
    const name = widthOfText(found.rest) + marker <= room ? found : none;
    const call = callHint(session, input.slice(0, cursor).replace(/^\s*:[\w-]+/, ''), width);
    const below = call?.below ?? previewRow(session, input + (name.completesName ? name.rest : ''), width);
    return { ...name, below: below && truncate(below, width), improved: call?.improved };
  } catch {
    // Nobody asked for a hint, so failing to make one, as in a deleted folder, must not disturb the typing.
    return none;
  }
}
