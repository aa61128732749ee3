import type { Readable } from 'node:stream';

/** Calls `listener` with each whole line. node:readline would also break at characters that JSON leaves as they are. */
export function onLines(stream: Readable, listener: (line: string) => void): void {
  let unfinished = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) listener(line);
  });
}
