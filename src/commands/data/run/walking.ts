import { previewOf } from '../../../describe/index.js';
import { countOf, formatCount } from '../../../text/count.js';
import { highlightLine } from '../../../text/highlight.js';
import { type Row, span } from '../../../text/row.js';
import { padEnd, widthOf, wrap } from '../../../text/width.js';
import { type Limit, MOST_MEMBERS, MOST_OBJECTS, type Outcome, type Walking } from '../../../workspace/limits.js';
import { ABSENT, UNREAD } from '../../../workspace/reader.js';
import { type Call, CommandError, type Settings } from '../../command.js';
import { withProgress } from './progress.js';

// What :find and :diff share.

const USUAL_LIMIT = '50';

const STOPS: Record<Limit, string> = {
  results: 'stopped at the limit: there are more, which --limit COUNT shows',
  objects: `stopped at the limit of ${formatCount(MOST_OBJECTS)} objects`,
  members: `stopped at the limit of ${formatCount(MOST_MEMBERS)} members`,
  time: 'stopped: the pattern takes too long on some text',
};

export function limitIn({ options: { limit = USUAL_LIMIT } }: Call): number {
  if (!/^[1-9]\d*$/.test(String(limit))) throw new CommandError(`--limit takes a count from 1 up, not ${limit}.`);
  return Number(limit);
}

export function walk<Result>(call: Call, verb: string, work: (walking: Walking) => Promise<Result>): Promise<Result> {
  const showsPrivate = call.session.settings.private === 'on';
  return withProgress(call, (breathe) =>
    work({
      mostResults: limitIn(call),
      showsPrivate,
      pause: (objects) => breathe(`${verb} ${countOf(objects, 'object')}`),
    }),
  );
}

export function previewRow(value: unknown, width: number, settings: Settings): Row {
  if (value === UNREAD || value === ABSENT) return [span('(not read)', 'dim')];
  return highlightLine(previewOf(value, width, settings.private === 'on'));
}

interface PathColumn {
  widestAligned: number;
  /** With less room than this beside its path, a value goes on the next row. */
  narrowestValue: number;
}

/** Each path with its value. A path is never cut or broken, so that it can be copied. */
export function pathRows(
  results: { path: Row; valueIn(room: number): Row }[],
  columns: number,
  { widestAligned, narrowestValue }: PathColumn,
): Row[] {
  const widths = results
    .map(({ path }) => widthOf(path))
    .filter((width) => width <= Math.min(widestAligned, columns / 2));
  const aligned = widths.reduce((widest, width) => Math.max(widest, width), 0);
  return results.flatMap(({ path, valueIn }) => {
    const head = padEnd(path, aligned);
    const room = columns - widthOf(head) - 2;
    if (room >= narrowestValue) return [[...head, span('  '), ...valueIn(room)]];
    return [head, [span('    '), ...valueIn(columns - 4)]];
  });
}

/** The last lines: the count, and whatever keeps it from being the whole truth. */
export function closingRows(count: string, { limit, unread }: Outcome<unknown>, columns: number): Row[] {
  const doubts = [
    ...(limit ? [STOPS[limit]] : []),
    ...(unread > 0 ? [`${countOf(unread, 'member')} could not be read safely`] : []),
  ];
  return wrap(
    [span(count, 'dim'), ...doubts.flatMap((doubt) => [span(' · ', 'dim'), span(doubt, 'warning')])],
    columns,
  );
}
