/** No cell holds one, since line ends have all become LF. */
const SEPARATOR = '\r';

/** One column's text. A block of cells is kept as one string, in a fraction of the memory that they take apart. */
export class Cells {
  readonly #blocks: string[] = [];
  #open: string[] = [];

  push(cell: string): void {
    this.#open.push(cell);
  }

  /** Ends a block. Cells can be read only once their block has ended. */
  pack(): void {
    if (this.#open.length > 0) this.#blocks.push(this.#open.join(SEPARATOR));
    this.#open = [];
  }

  /** Whether the pattern, which needs the `m` flag for `^` and `$`, is found in any cell. */
  has(pattern: RegExp): boolean {
    return this.#blocks.some((block) => pattern.test(block));
  }

  get areEmpty(): boolean {
    return !this.has(/[^\r]/);
  }

  get last(): string | undefined {
    return this.#blocks.at(-1)?.split(SEPARATOR).at(-1);
  }

  *blocks(): Generator<string[]> {
    for (const block of this.#blocks) yield block.split(SEPARATOR);
  }

  /** Gives up the first block. Empty when there are none left. */
  takeBlock(): string[] {
    return this.#blocks.shift()?.split(SEPARATOR) ?? [];
  }
}
