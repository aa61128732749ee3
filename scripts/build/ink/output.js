import { widthOfLine } from './measure.js';

/**
 * Stands in for ink's Output, which makes an object of every cell and compares the styles of each pair of neighbours.
 * Texts that only stand side by side can be joined as they are. Clipped or overlapping ones still go to ink's.
 */
export default class Output {
  #size;
  #operations = [];

  constructor(size) {
    this.#size = size;
  }

  write(x, y, text, { transformers }) {
    if (text) this.#operations.push({ type: 'write', x, y, text, transformers });
  }

  clip(clip) {
    this.#operations.push({ type: 'clip', clip });
  }

  unclip() {
    this.#operations.push({ type: 'unclip' });
  }

  get() {
    const isClipped = this.#operations.some(({ type }) => type === 'clip');
    const lines = isClipped ? undefined : this.#piecesByLine().map(joinPieces);
    if (lines && !lines.includes(undefined)) return { output: lines.join('\n'), height: lines.length };
    const { default: CellOutput } = require('../../../node_modules/ink/build/output.js');
    return Object.assign(new CellOutput(this.#size), { operations: this.#operations }).get();
  }

  #piecesByLine() {
    const lines = Array.from({ length: this.#size.height }, () => []);
    for (const { x, y, text, transformers } of this.#operations) {
      for (const [index, line] of text.split('\n').entries()) {
        const painted = transformers.reduce((sofar, transform) => transform(sofar, index), line);
        const width = widthOfLine(painted);
        // A dim border ends in a line that holds nothing but colour codes.
        if (width > 0) lines[y + index]?.push({ x, width, text: painted });
      }
    }
    return lines;
  }
}

/** One line of the screen, or undefined when two of its pieces overlap. */
function joinPieces(pieces) {
  let line = '';
  let column = 0;
  for (const { x, width, text } of pieces.sort((a, b) => a.x - b.x)) {
    if (x < column) return undefined;
    line += ' '.repeat(x - column) + text;
    column = x + width;
  }
  return line.trimEnd();
}
