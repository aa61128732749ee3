import {
  type Finding,
  type Findings,
  type Limit,
  MOST_MEMBERS,
  MOST_OBJECTS,
  type Snippet,
  type Walked,
} from '../../protocol/analysis.js';
import type { Preferences } from '../../protocol/values.js';
import { widthOfText } from '../../text/width.js';
import { previewOf } from '../describe/index.js';
import { ABSENT, UNREAD } from './reader.js';

// What :find and :diff share.

interface PathColumn {
  /** The cells before each path. */
  indent: number;
  widestAligned: number;
  /** With less room than this beside its path, a value goes on the next row. */
  narrowestValue: number;
}

interface Unplaced {
  path: string;
  /** Its values, for a row with this much room left. */
  within(room: number): Omit<Finding, 'path' | 'isBelow'>;
}

export function limitReached(results: number, objects: number, members: number, most: number): Limit | undefined {
  if (results > most) return 'results';
  if (objects > MOST_OBJECTS) return 'objects';
  return members >= MOST_MEMBERS ? 'members' : undefined;
}

export function snippetOf(value: unknown, width: number, { showsPrivate }: Preferences): Snippet {
  if (value === UNREAD || value === ABSENT) return { kind: 'unread', text: '(not read)' };
  return { kind: 'code', text: previewOf(value, width, { showsPrivate }) };
}

/** A path is never cut, so that it can be copied. Its value gets the room that is left. */
export function findingsOf<Result>(
  walked: Walked<Result>,
  describe: (result: Result) => Unplaced,
  columns: number,
  { indent, widestAligned, narrowestValue }: PathColumn,
): Findings {
  const unplaced = walked.results.map(describe);
  const widths = unplaced.map(({ path }) => indent + widthOfText(path));
  const aligned = widths.filter((width) => width <= Math.min(widestAligned, columns / 2));
  const pathWidth = aligned.reduce((widest, width) => Math.max(widest, width), 0);
  const results = unplaced.map(({ path, within }, index) => {
    const beside = columns - Math.max(pathWidth, widths[index] ?? 0) - 2;
    const isBelow = beside < narrowestValue;
    return { path, isBelow, ...within(isBelow ? columns - 4 : beside) };
  });
  return { ...walked, results, pathWidth };
}
