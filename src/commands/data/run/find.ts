import { types } from 'node:util';
import { countOf } from '../../../text/count.js';
import { quote } from '../../../text/escape.js';
import { type Row, span } from '../../../text/row.js';
import { padEnd, truncate, widthOf } from '../../../text/width.js';
import { find } from '../../../workspace/find/index.js';
import { type Pattern, patternIn, textPattern } from '../../../workspace/pattern.js';
import { type Place, pathOf, placeOf, rootPlace } from '../../../workspace/place.js';
import { UNREAD } from '../../../workspace/reader.js';
import { type Call, CommandError } from '../../command.js';
import { WORD } from '../../options.js';
import { keepAsLast } from './last.js';
import { closingRows, limitIn, previewRow, walk } from './walking.js';

const WIDEST_PREVIEW = 100;
const NARROWEST_PREVIEW = 20;
const WIDEST_ALIGNED_PATH = 50;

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
function valueRow(value: unknown, { expression }: Pattern, width: number): Row {
  const at = typeof value === 'string' && value.length > width ? value.search(expression) : -1;
  if (at < width / 2) return previewRow(value, width);
  const start = at - Math.floor(width / 4);
  return [span('…', 'dim'), span(quote((value as string).slice(start, start + width)), 'string')];
}

function passesProxy({ parent }: Place): boolean {
  for (let place = parent; place; place = place.parent) if (types.isProxy(place.value)) return true;
  return false;
}

/** A path is never cut or broken, so that it can be copied. */
function matchRows(matches: Place[], pattern: Pattern, columns: number): Row[] {
  const paths = matches.map((match) => [span(pathOf(match), 'strong')]);
  const widths = paths.map(widthOf).filter((width) => width <= Math.min(WIDEST_ALIGNED_PATH, columns / 2));
  const aligned = widths.reduce((widest, width) => Math.max(widest, width), 0);
  return matches.flatMap((match, index) => {
    const path = padEnd(paths[index] as Row, aligned);
    const fitsBeside = columns - widthOf(path) - 2 >= NARROWEST_PREVIEW;
    const room = Math.min(WIDEST_PREVIEW, fitsBeside ? columns - widthOf(path) - 2 : columns - 4);
    const mark = passesProxy(match) ? [span("(in a proxy's target) ", 'warning')] : [];
    const value = truncate([...mark, ...valueRow(match.value, pattern, room)], room);
    return fitsBeside ? [[...path, span('  '), ...value]] : [path, [span('    '), ...value]];
  });
}

export async function showMatches(call: Call): Promise<void> {
  const { terminal } = call.session;
  const { pattern, code } = requestIn(call.text);
  limitIn(call);
  const roots = await rootsFor(call, code);
  const outcome = await walk(call, 'Searched', (walking) => find(roots, pattern, walking));
  const { results, objects } = outcome;
  const count = `${results.length > 0 ? countOf(results.length, 'match', 'matches') : 'No match'} in ${countOf(objects, 'object')}`;
  terminal.write([...matchRows(results, pattern, terminal.columns), ...closingRows(count, outcome, terminal.columns)]);
}
