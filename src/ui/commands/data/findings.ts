import {
  type Finding,
  type Findings,
  type Limit,
  MOST_MEMBERS,
  MOST_OBJECTS,
  type Snippet,
  type WalkRequest,
} from '../../../protocol/analysis.js';
import { Refusal } from '../../../protocol/steps.js';
import { countOf, formatCount } from '../../../text/count.js';
import { highlightLine } from '../../../text/highlight.js';
import { glyphs, type Row, type Span, span } from '../../../text/row.js';
import { padEnd, spaces, truncate, wrap } from '../../../text/width.js';
import type { Call } from '../command.js';
import { limited } from '../show.js';

// What :find and :diff share.

const USUAL_LIMIT = '50';

const STOPS: Record<Limit, string> = {
  results: 'stopped at the limit: there are more, which --limit COUNT shows',
  objects: `stopped at the limit of ${formatCount(MOST_OBJECTS)} objects`,
  members: `stopped at the limit of ${formatCount(MOST_MEMBERS)} members`,
  time: 'stopped: the pattern takes too long on some text',
};

export function walkRequest({ options: { limit = USUAL_LIMIT }, terminal }: Call): WalkRequest {
  if (!/^[1-9]\d*$/.test(String(limit))) throw new Refusal(`--limit takes a count from 1 up, not ${limit}.`);
  return { mostResults: Math.min(Number(limit), Number.MAX_SAFE_INTEGER), width: limited(terminal.columns) };
}

function snippetRow({ kind, text, isPart }: Snippet): Row {
  const shown = kind === 'code' ? highlightLine(text) : [span(text, kind === 'unread' ? 'dim' : kind)];
  return [glyphs(isPart ? '…' : ''), ...shown];
}

function valuesRow({ values, room, isInProxy }: Finding): Row {
  const mark = isInProxy ? [span("(in a proxy's target) ", 'warning')] : [];
  return values.flatMap((value, index) => [
    glyphs(index > 0 ? ' → ' : ''),
    ...truncate([...mark, ...snippetRow(value)], room),
  ]);
}

/** Each path with its values, and then the count with whatever keeps it from being the whole truth. */
export function findingRows(
  { results, pathWidth, limit, unread }: Findings,
  count: string,
  columns: number,
  signOf: (finding: Finding) => Span[] = () => [],
): Row[] {
  const rows = results.flatMap((finding) => {
    const head = padEnd([...signOf(finding), span(finding.path, 'strong')], pathWidth);
    return finding.isBelow ? [head, [spaces(4), ...valuesRow(finding)]] : [[...head, spaces(2), ...valuesRow(finding)]];
  });
  const doubts = [
    ...(limit ? [STOPS[limit]] : []),
    ...(unread > 0 ? [`${countOf(unread, 'member')} could not be read safely`] : []),
  ];
  const closing = [span(count, 'dim'), ...doubts.flatMap((doubt) => [glyphs(' · '), span(doubt, 'warning')])];
  return [...rows, ...wrap(closing, columns)];
}
