import type { Place } from '../../debug/stop.js';
import { CommandError, type Session } from '../command.js';

export async function currentPlace(session: Session): Promise<Place> {
  const { placeOf } = await import('../../debug/stop.js');
  const place = placeOf(session.scope);
  if (!place) throw new CommandError('There are no frames here. They come from :debug EXPR and await breakpoint().');
  return place;
}

/** Undefined when the text is empty. */
export function numberIn(text: string): number | undefined {
  if (text.trim() === '') return undefined;
  const digits = /^#?(\d+)$/.exec(text.trim())?.[1];
  if (digits === undefined) throw new CommandError(`Expected a whole number, and got ${text.trim()}.`);
  return Number(digits);
}

export async function enterFrame(session: Session, place: Place): Promise<void> {
  const { scopeAt } = await import('../../debug/stop.js');
  const { showFrame } = await import('../../debug/show-frames.js');
  session.scope = scopeAt(place);
  showFrame(session.terminal, place);
}

/** Moves towards the callers, or with negative steps away from them, and stops at either end. */
export async function moveBy(session: Session, steps: number): Promise<void> {
  const { stop, index } = await currentPlace(session);
  const target = Math.max(0, Math.min(stop.frames.length - 1, index + steps));
  if (target === index && steps !== 0) {
    throw new CommandError(`This is the ${steps > 0 ? 'outermost' : 'innermost'} frame.`);
  }
  await enterFrame(session, { stop, index: target });
}
