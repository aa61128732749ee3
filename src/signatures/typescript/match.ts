import type { Text } from '../../text/source-text.js';
import type { Shape } from '../shape.js';
import type { Outlined } from './outline.js';

const isName = (name: string): boolean => /^[^[{]/.test(name);

/**
 * The entry that a running function was compiled from, given the offset that its position maps to. A map may be
 * coarse or stale, so the parameters must agree too: by name on the same line, or by count when the offset is a hit.
 */
export function matchOutlined(outline: Outlined[], text: Text, anchor: number, running: Shape): Outlined | undefined {
  const { line } = text.pointAt(anchor);
  const [lineStart, lineEnd] = [text.offsetAt(line), text.offsetAt(line + 1)];
  const distance = ({ heads }: Outlined): number =>
    Math.min(...heads.map(([start, end]) => Math.max(0, start - anchor, anchor - end)));
  const nearestFirst = outline
    .filter(
      ({ heads, members }) =>
        (members || !running.isConstructor) && heads.some(([start, end]) => start < lineEnd && end >= lineStart),
    )
    .reverse()
    .sort((a, b) => distance(a) - distance(b));
  const names = running.params.map(({ name }) => name);
  const hasSameNames = (entry: Outlined): boolean =>
    entry.names.length === names.length && entry.names.every((name, i) => name === names[i] || !isName(name));
  // Code compiled for old engines gathers a rest parameter from `arguments`.
  const mayBeRenamed = (entry: Outlined): boolean =>
    distance(entry) === 0 && (entry.names.length === names.length || running.isOpen === true);
  const [nearest] = nearestFirst;
  if (nearest && hasSameNames(nearest)) return nearest;
  return (
    nearestFirst.find((entry) => hasSameNames(entry) && !entry.members === !running.isConstructor) ??
    nearestFirst.find(mayBeRenamed)
  );
}
