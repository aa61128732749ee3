import { splitLines } from '../../text/row.js';
import { framesOf, isError, messageOf, nameOf, withCauses } from '../errors/facts.js';
import { stackLines } from '../errors/stack.js';

import { linesOf, PREVIEW_WIDTH } from '../slots.js';
import { cutText } from './primitive.js';
import type { Previewing, Viewer } from './viewer.js';

const LONGEST_MESSAGE = 10_000;

function headingOf(error: object, child: Previewing['child']): string {
  const reading = messageOf(error);
  const plain =
    reading.state === 'value' ? (reading.value ?? '') : `(message ${reading.state === 'threw' ? 'threw' : 'not read'})`;
  const message = typeof plain === 'string' ? plain : child(plain, PREVIEW_WIDTH);
  return `${nameOf(error)}${message ? ': ' : ''}${cutText(message, LONGEST_MESSAGE, (text) => text)}`;
}

export const errorViewer: Viewer = {
  kind: 'error',
  matches: isError,
  preview: (error, { width, look, child }) =>
    `[${cutText(look.whileTimeLasts(() => headingOf(error, child)) ?? 'Error', width - 2)}]`,
  open(error, look) {
    const { links, isCut } = withCauses(error);
    const lines = links.flatMap(({ value, label }) => {
      const lead = label && `${label}: `;
      if (!isError(value)) return [lead + look.preview(value, PREVIEW_WIDTH)];
      return [...splitLines(lead + headingOf(value, look.preview.bind(look))), ...stackLines(framesOf(value))];
    });
    const text = linesOf(isCut ? [...lines, '… and more causes'] : lines);
    return { text, routineKeys: ['stack', 'message'], isData: true };
  },
};
