import type { Row, Style } from '../text/row.js';

type Palette = Record<Style, (text: string) => string>;

/** Only the terminal's own sixteen colours, less white, black and yellow, so that any theme keeps them readable. */
function createPalette(): Palette {
  const { Chalk } = require('chalk') as typeof import('chalk');
  const chalk = new Chalk({ level: 1 });
  return {
    heading: chalk.bold,
    strong: chalk.bold,
    dim: chalk.dim,
    name: (text) => text,
    callable: chalk.bold,
    type: chalk.cyan,
    keyword: chalk.magenta,
    string: chalk.green,
    number: chalk.magenta,
    comment: chalk.dim,
    warning: chalk.italic,
    error: chalk.red,
    selected: chalk.inverse,
  };
}

let palette: Palette | undefined;

export function paint(row: Row, hasColor: boolean): string {
  if (hasColor) palette ??= createPalette();
  return row.map(({ text, style }) => (style && hasColor && palette ? palette[style](text) : text)).join('');
}
