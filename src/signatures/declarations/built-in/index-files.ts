import { readFileSync } from 'node:fs';
import { builtFile } from '../../../host.js';
import { type BuiltInOutline, type GraphRecord, type GraphSource, RECORDS_PER_PIECE, type Shape } from '../graph.js';

type Lines = (index: number) => unknown;

/** A file of the index has one JSON value a line. A look needs few of them, so each is parsed when asked for. */
function linesOf(name: string): Lines {
  const lines: unknown[] = readFileSync(builtFile(`declarations/${name}.jsonl`), 'utf8').split('\n');
  return (index) => {
    const line = lines[index];
    if (typeof line === 'string') lines[index] = JSON.parse(line);
    return lines[index];
  };
}

export function readIndex(): GraphSource & BuiltInOutline {
  const outline = linesOf('outline');
  const pieces: Lines[] = [];
  return {
    ...(outline(0) as BuiltInOutline),
    names: () => outline(1) as (string | null)[],
    shape: (index) => outline(index + 2) as Shape | undefined,
    record(index) {
      const piece = Math.floor(index / RECORDS_PER_PIECE);
      pieces[piece] ??= linesOf(String(piece));
      return pieces[piece](index % RECORDS_PER_PIECE) as GraphRecord | undefined;
    },
  };
}
