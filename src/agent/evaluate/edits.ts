interface Edit {
  start: number;
  end: number;
  text: string;
}

function startOfLine(text: string, line: number): number {
  const lineBreak = [...text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)][line - 2];
  return lineBreak ? lineBreak.index + lineBreak[0].length : 0;
}

/** Changes to a text that keep every line where it is. Insertions at one place stay in the order they were made. */
export class Edits {
  readonly source: string;
  readonly #edits: Edit[] = [];

  constructor(source: string) {
    this.source = source;
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** For a range within one line. */
  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  /** Writes over a range. What the text does not cover becomes blank, so that later columns stay too. */
  overwrite(start: number, end: number, text = ''): void {
    const blank = this.source.slice(start, end).replace(/./g, ' ');
    this.replace(start, end, text + blank.replace(new RegExp(`^ {0,${text.length}}`), ''));
  }

  #sorted(): Edit[] {
    return this.#edits.sort((a, b) => a.start - b.start || a.end - b.end);
  }

  get movesColumns(): boolean {
    return this.#edits.some(({ start, end, text }) => text.length !== end - start);
  }

  /** The column in the source that a place in the result comes from. Both count from 1. */
  columnBefore(line: number, column: number): number {
    let offset = startOfLine(this.apply(), line) + column - 1;
    for (const { start, end, text } of this.#sorted()) {
      if (offset < start) break;
      if (offset < start + text.length) return Math.max(0, start - startOfLine(this.source, line)) + 1;
      offset -= text.length - (end - start);
    }
    return Math.max(0, offset - startOfLine(this.source, line)) + 1;
  }

  apply(): string {
    let result = '';
    let done = 0;
    for (const { start, end, text } of this.#sorted()) {
      result += this.source.slice(done, start) + text;
      done = end;
    }
    return result + this.source.slice(done);
  }
}
