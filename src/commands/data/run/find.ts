import { types } from 'node:util';
import { countOf } from '../../../text/count.js';
import { quote } from '../../../text/escape.js';
import { type Row, span } from '../../../text/row.js';
import { truncate } from '../../../text/width.js';
import { find } from '../../../workspace/find/index.js';
import { type Pattern, patternIn, textPattern } from '../../../workspace/pattern.js';
import { type Place, pathOf, placeOf, rootPlace } from '../../../workspace/place.js';
import { UNREAD } from '../../../workspace/reader.js';
import { type Call, CommandError, type Session, type Settings } from '../../command.js';
import { keepAsLast } from '../../last.js';
import { WORD } from '../../options.js';
import { closingRows, limitIn, pathRows, previewRow, walk } from './walking.js';

const WIDEST_PREVIEW = 100;
const PATH_COLUMN = { widestAligned: 50, narrowestValue: 20 };

function requestIn(text: string): { pattern: Pattern; code: string } {
  const [word, inDouble, inSingle] = WORD.exec(text) ?? [];
  const quoted = (inDouble ?? inSingle)?.replace(/\\(["'\\])/g, '$1');
  if (!word || quoted === '') throw new CommandError(':find needs a pattern, as in :find timeout config');
  try {
    return { pattern: quoted ? textPattern(quoted) : patternIn(word), code: text.slice(word.length).trim() };
  } catch (error) {
    throw new CommandError((error as Error).message);
  }
}

async function rootsFor(call: Call, code: string): Promise<Place[]> {
  const { session } = call;
  if (code === '') {
    const variables = session.scope.variables();
    return variables.map(({ name, reading }) =>
      placeOf(undefined, 'variable', name, 0, reading.state === 'value' ? reading.value : UNREAD),
    );
  }
  const { value, name } = await call.subject(code);
  return [rootPlace(name ?? keepAsLast(session, value) ?? `(${code})`, value)];
}

/** A long string shows the part that matched. */
function valueRow(value: unknown, { expression }: Pattern, width: number, settings: Settings): Row {
  const at = typeof value === 'string' && value.length > width ? value.search(expression) : -1;
  if (at < width / 2) return previewRow(value, width, settings);
  const start = at - Math.floor(width / 4);
  return [span('…', 'dim'), span(quote((value as string).slice(start, start + width)), 'string')];
}

function passesProxy({ parent }: Place): boolean {
  for (let place = parent; place; place = place.parent) if (types.isProxy(place.value)) return true;
  return false;
}

function matchRows(matches: Place[], pattern: Pattern, { terminal, settings }: Session): Row[] {
  const results = matches.map((match) => ({
    path: [span(pathOf(match), 'strong')],
    valueIn(room: number): Row {
      const width = Math.min(WIDEST_PREVIEW, room);
      const mark = passesProxy(match) ? [span("(in a proxy's target) ", 'warning')] : [];
      return truncate([...mark, ...valueRow(match.value, pattern, width, settings)], width);
    },
  }));
  return pathRows(results, terminal.columns, PATH_COLUMN);
}

export async function showMatches(call: Call): Promise<void> {
  const { terminal } = call.session;
  const { pattern, code } = requestIn(call.text);
  // A wrong --limit is refused before any code runs.
  limitIn(call);
  const roots = await rootsFor(call, code);
  const outcome = await walk(call, 'Searched', (walking) => find(roots, pattern, walking));
  const { results, objects } = outcome;
  const count = `${results.length > 0 ? countOf(results.length, 'match', 'matches') : 'No match'} in ${countOf(objects, 'object')}`;
  terminal.write([...matchRows(results, pattern, call.session), ...closingRows(count, outcome, terminal.columns)]);
}
