import { framesOf } from '../describe/errors/facts.js';
import { collapseRepeats, stackLines } from '../describe/errors/stack.js';
import { formatLocation } from '../text/path.js';
import { type Row, span } from '../text/row.js';
import { truncate } from '../text/width.js';
import { chainRows } from './error-rows.js';
import { sourceRows } from './frame-rows.js';
import { nameOfFrame } from './frames.js';

function tracedFrames(error: object): Row[] {
  const frames = framesOf(error, { mayRunHooks: true });
  if (!Array.isArray(frames)) return stackLines(frames).map((line) => [span(line, 'dim')]);
  if (frames.length === 0) return [[span('  Its stack has no frames in your code.', 'dim')]];
  return collapseRepeats(frames).flatMap(({ frame, repeats }, index) => {
    const place = frame.location ? formatLocation(frame.location) : 'built in';
    return [
      [span('  at ', 'dim'), span(nameOfFrame(frame), 'callable'), span(`  ${place}${repeats}`, 'dim')],
      ...(frame.location ? sourceRows(frame.location, index === 0 ? 1 : 0) : []),
    ];
  });
}

/** An error and its causes, each frame with its source. */
export function traceRows(error: unknown, columns: number): Row[] {
  return chainRows(error, (link) => tracedFrames(link).map((row) => truncate(row, columns)));
}
