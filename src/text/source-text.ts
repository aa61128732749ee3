const LINE_ENDS = /\r\n|[\n\r\u2028\u2029]/g;

/** A script's or a source file's text, with its lines counted as V8 counts them. Lines and columns start at 0. */
export class Text {
  #starts: number[] | undefined;

  constructor(readonly content: string) {}

  #lineStarts(): number[] {
    this.#starts ??= [0, ...Array.from(this.content.matchAll(LINE_ENDS), (end) => end.index + end[0].length)];
    return this.#starts;
  }

  offsetAt(line: number, column = 0): number {
    return (this.#lineStarts()[line] ?? this.content.length) + column;
  }

  pointAt(offset: number): Point {
    const starts = this.#lineStarts();
    let line = 0;
    for (let after = starts.length; after - line > 1; ) {
      const middle = (line + after) >> 1;
      if ((starts[middle] as number) <= offset) line = middle;
      else after = middle;
    }
    return { line, column: offset - (starts[line] as number) };
  }

  /** Where the copy of `part` starts that covers the point. */
  startOf(part: string, { line, column }: Point): number | undefined {
    const offset = this.offsetAt(line, column);
    const from = Math.max(0, offset - part.length + 1);
    const index = this.content.slice(from, offset + part.length).lastIndexOf(part);
    return index < 0 ? undefined : from + index;
  }
}

export interface Point {
  line: number;
  column: number;
}
