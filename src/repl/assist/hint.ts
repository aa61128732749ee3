import type { Session } from '../../commands/command.js';
import { commandNamed } from '../../commands/lookup.js';
import { previewOf } from '../../describe/index.js';
import { type Row, span } from '../../text/row.js';
import { truncate, widthOfText } from '../../text/width.js';
import { callHint } from './call-hint.js';
import { complete } from './complete.js';
import { Peeker } from './peek.js';

export interface Typing {
  input: string;
  cursor: number;
  /** The cells left on the input's last row. */
  room: number;
  pace: 'hasty' | 'patient';
}

export interface Hint {
  /** What every completion goes on with. */
  rest: string;
  /** True when `rest` makes a whole name. */
  completesName: boolean;
  below?: Row | undefined;
  /** True when a patient try might find more. */
  needsTime?: boolean;
  /** Settles when a better hint can be had. */
  improved?: Promise<void> | undefined;
}

/** Milliseconds for the user's code while keys may still be coming, and once they have stopped. */
const TIMEOUTS = { hasty: 10, patient: 300 };
/** The room that ` // ` takes where there is no colour. */
const MARKER = 4;

function restOfName(peeker: Peeker, input: string): Pick<Hint, 'rest' | 'completesName'> {
  const { typed, groups } = complete(input, { peeker, isAsked: false });
  const words = groups.flat();
  let shared = words[0] ?? '';
  for (const word of words) while (!word.startsWith(shared)) shared = shared.slice(0, -1);
  return { rest: typed ? shared.slice(typed.length) : '', completesName: words.includes(shared) };
}

function previewRow(peeker: Peeker, input: string, width: number): Row | undefined {
  const [, name, text] = /^\s*:([\w-]+)(.*)$/s.exec(input) ?? [];
  const command = commandNamed(name ?? '');
  if (command && text?.trim() === '') return [span(`:${command.name} ${command.usage}  ${command.summary}`, 'dim')];
  const code = (command?.takes === 'expression' && text ? text : input).trim();
  const value = peeker.read(code);
  const preview = value === undefined ? code : previewOf(value, width, peeker.session.settings.private === 'on');
  return preview === code ? undefined : [span(preview, 'dim')];
}

export function hintFor(session: Session, { input, cursor, room, pace }: Typing): Hint {
  const peeker = new Peeker(session, TIMEOUTS[pace]);
  const marker = session.terminal.hasColor ? 0 : MARKER;
  const width = session.terminal.columns - 1 - marker;
  const none = { rest: '', completesName: false };
  try {
    const found = cursor === input.length ? restOfName(peeker, input) : none;
    const name = widthOfText(found.rest) + marker <= room ? found : none;
    const call = callHint(peeker, input.slice(0, cursor).replace(/^\s*:[\w-]+/, ''), width);
    const below = call?.below ?? previewRow(peeker, input + (name.completesName ? name.rest : ''), width);
    return {
      ...name,
      below: below && truncate(below, width),
      improved: call?.improved,
      needsTime: peeker.ranOutOfTime,
    };
  } catch {
    // Nobody asked for a hint, so failing to make one, as in a deleted folder, must not disturb the typing.
    return none;
  }
}
