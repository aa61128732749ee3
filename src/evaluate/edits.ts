interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Changes to a text that keep every line where it is. Insertions at one place stay in the order they were made. */
export class Edits {
  readonly source: string;
  readonly #edits: Edit[] = [];

  constructor(source: string) {
    this.source = source;
  }

  insert(at: number, text: string): void {
    if (text) this.#edits.push({ start: at, end: at, text });
  }

  /** Writes over a range. What the text does not cover becomes blank, so that later columns stay too. */
  overwrite(start: number, end: number, text = ''): void {
    const blank = this.source.slice(start, end).replace(/./g, ' ');
    this.#edits.push({ start, end, text: text + blank.replace(new RegExp(`^ {0,${text.length}}`), '') });
  }

  #sorted(): Edit[] {
    return this.#edits.sort((a, b) => a.start - b.start || a.end - b.end);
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
