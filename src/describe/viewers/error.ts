import { chainOf, framesOf, isError, messageOf, nameOf } from '../../debug/error-facts.js';
import { shortPath } from '../../text/path.js';
import { splitLines } from '../../text/row.js';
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

function stackLines(error: object): string[] {
  const frames = framesOf(error);
  if (!Array.isArray(frames)) return [`    (stack not read: ${frames.reason})`];
  return frames.map(({ name, location }) => {
    const place = location && `${shortPath(location.file)}:${location.line}:${location.column}`;
    return `    at ${name && place ? `${name} (${place})` : (place ?? name)}`;
  });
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
      return [...splitLines(lead + headingOf(value, look)), ...stackLines(value)];
    });
    const text = linesOf(isCut ? [...lines, '… and more causes'] : lines);
    return { text, routineKeys: ['stack', 'message'], isData: true };
  },
};
