import { splitLines } from '../../../text/row.js';
import { findDescriptor } from '../../inspector/reflect.js';
import { framesOf, isError, messageOf, nameOf, withCauses } from '../errors/facts.js';
import { stackLines } from '../errors/stack.js';
import type { Inspection } from '../inspection.js';
import { linesOf, PREVIEW_WIDTH } from '../slots.js';
import { cutText } from './primitive.js';
import type { Viewer } from './viewer.js';

const LONGEST_MESSAGE = 10_000;

export function headingOf(error: object, inspection: Inspection, child = inspection.preview.bind(inspection)): string {
  const getter = findDescriptor(error, 'message')?.get;
  const reading = getter && inspection.mayRunUnguarded(getter) ? inspection.call(getter, error) : messageOf(error);
  if (reading.state === 'not-run') inspection.noteUnrun(error, 'message getter', reading.reason);
  const plain =
    reading.state === 'value' ? (reading.value ?? '') : `(message ${reading.state === 'threw' ? 'threw' : 'not read'})`;
  const message = typeof plain === 'string' ? plain : child(plain, PREVIEW_WIDTH);
  return `${nameOf(error)}${message ? ': ' : ''}${cutText(message, LONGEST_MESSAGE, (text) => text)}`;
}

export const errorViewer: Viewer = {
  kind: 'error',
  matches: isError,
  preview: (error, { width, inspection, child }) =>
    `[${cutText(inspection.whileTimeLasts(() => headingOf(error, inspection, child)) ?? 'Error', width - 2)}]`,
  open(error, inspection) {
    const { links, isCut } = withCauses(error);
    const lines = links.flatMap(({ value, label }) => {
      const lead = label && `${label}: `;
      if (!isError(value)) return [lead + inspection.preview(value, PREVIEW_WIDTH)];
      return [
        ...splitLines(lead + headingOf(value, inspection)),
        ...stackLines(framesOf(value, inspection.options.isUnguarded)),
      ];
    });
    const text = linesOf(isCut ? [...lines, '… and more causes'] : lines);
    return { text, routineKeys: ['stack', 'message'], isData: true };
  },
};
