import type { Signature } from '../../protocol/report.js';
import { highlightLine } from '../../text/highlight.js';
import { type Row, span } from '../../text/row.js';
import { listAt, parameterText } from '../../text/signature.js';
import { truncate, widthOfText } from '../../text/width.js';

/** Less than this of a type tells nothing. */
const SHORTEST_CUT_TYPE = 12;

/** `f<T extends Base = Base>(x: T)` as `f<T>(x: T)`. */
function withoutConstraints(text: string): string {
  const start = /^[^(<'"]*</.exec(text)?.[0].length;
  const list = start === undefined ? undefined : listAt(text, start);
  if (!list) return text;
  const names = list.items.map((item) => /^(?:(?:const|in|out) )*(\S*)/.exec(item)?.[1]);
  return `${text.slice(0, start)}${names.join(', ')}${text.slice(list.end)}`;
}

/** A type without the namespaces of its names, or the `undefined` that being optional implies. */
function plainType(type: string | undefined, isOptional = false): string | undefined {
  const bare = type?.replace(
    /('[^']*'|"[^"]*"|`[^`]*`|(?:typeof |\[Symbol)[\w$.]+)|(?:[A-Za-z_$][\w$]*\.)+(?=[\w$])/g,
    '$1',
  );
  return isOptional ? bare?.replace(/ \| undefined$/, '') : bare;
}

/** Ever shorter forms of a signature. The longest types and defaults go first, and parameter names never. */
function* shortenings({ text, params, returns }: Signature, width: number): Generator<string> {
  const named = withoutConstraints(text);
  yield named;
  const list = `(${params.map(parameterText).join(', ')}`;
  const at = named.indexOf(list);
  if (at < 0) return;
  const head = named.slice(0, at);
  const closing = named.slice(at + list.length, returns ? -`: ${returns}`.length : undefined);
  const pieces = [
    ...params.flatMap((param) => [plainType(param.type, param.optional), param.default]),
    plainType(returns),
  ];
  const isType = (index: number): boolean => index % 2 === 0;
  const written = (opening: string, parts: (string | undefined)[]): string => {
    const texts = params.map((param, i) => parameterText({ ...param, type: parts[2 * i], default: parts[2 * i + 1] }));
    return `${opening}(${texts.join(', ')}${closing}${parts.at(-1) ? `: ${parts.at(-1)}` : ''}`;
  };
  const lengthAt = (index: number): number => pieces[index]?.length ?? 0;
  const longestFirst = [...pieces.keys()].filter(lengthAt).sort((a, b) => lengthAt(b) - lengthAt(a) || b - a);
  const cutTo = (most: number) =>
    pieces.map((piece) => (piece && piece.length > most ? `${piece.slice(0, most - 1).trimEnd()}…` : piece));
  const longest = Math.max(SHORTEST_CUT_TYPE, lengthAt(longestFirst[0] ?? 0));
  for (let most = Math.min(width, longest); most >= SHORTEST_CUT_TYPE; most--) yield written(head, cutTo(most));
  const parts = cutTo(SHORTEST_CUT_TYPE);
  const hasTypes = pieces.some((piece, index) => piece && isType(index));
  for (const index of longestFirst) {
    parts[index] = '…';
    if (!hasTypes || parts.some((part, at) => isType(at) && part && part !== '…')) yield written(head, parts);
  }
  const untyped = parts.map((part, index) => (isType(index) ? undefined : part));
  yield written(head.replace(/<.*>$/, ''), untyped);
}

const PREFIX_AND_NAME = /^((?:new |async )?\*?)('(?:[^'\\]|\\.)*'|\[[^\]]*\]|[^(<]*)/;

function styled(text: string): Row {
  const head = PREFIX_AND_NAME.exec(text) as RegExpExecArray;
  const row = highlightLine(text.slice(head[0].length));
  if (head[2]) row.unshift(span(head[2], 'callable'));
  return head[1] ? highlightLine(head[1]).concat(row) : row;
}

export function signatureRow(signature: Signature, width = Infinity): Row {
  let { text } = signature;
  if (widthOfText(text) > width) for (text of shortenings(signature, width)) if (widthOfText(text) <= width) break;
  return truncate(styled(text), width);
}
