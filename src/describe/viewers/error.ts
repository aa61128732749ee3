import { splitLines } from '../../text/row.js';
import { chainOf, framesOf, isError, messageOf, nameOf } from '../errors/facts.js';
import { stackLines } from '../errors/stack.js';
import type { Look } from '../look.js';
import { linesOf, PREVIEW_WIDTH, previewReading } from '../slots.js';
import { cutText } from './primitive.js';
import type { Viewer } from './viewer.js';

const LONGEST_MESSAGE = 10_000;

function headingOf(error: object, look: Look): string {
  const reading = messageOf(error);
  const plain = reading.state === 'value' ? (reading.value ?? '') : undefined;
  const message = typeof plain === 'string' ? plain : previewReading(reading, PREVIEW_WIDTH, look);
  return `${nameOf(error)}${message ? ': ' : ''}${cutText(message, LONGEST_MESSAGE, (text) => text)}`;
}

export const errorViewer: Viewer = {
  kind: 'error',
  matches: isError,
  preview: (error, { width, look }) =>
    `[${cutText(look.whileTimeLasts(() => headingOf(error, look)) ?? 'Error', width - 2)}]`,
  open(error, look) {
    const { links, isCut } = chainOf(error);
    const lines = links.flatMap(({ value, label }) => {
      const lead = label && `${label}: `;
      if (!isError(value)) return [lead + look.preview(value, PREVIEW_WIDTH)];
      return [...splitLines(lead + headingOf(value, look)), ...stackLines(framesOf(value))];
    });
    const text = linesOf(isCut ? [...lines, '… and more causes'] : lines);
    return { text, routineKeys: ['stack', 'message'], isData: true };
  },
};
