import { Chalk } from 'chalk';
import type { Row, Style } from '../text/row.js';

// Only the terminal's own sixteen colours, less white, black and yellow, so that any theme keeps them readable.
const chalk = new Chalk({ level: 1 });

const PALETTE: Record<Style, (text: string) => string> = {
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

export function paint(row: Row, hasColor: boolean): string {
  return row.map(({ text, style }) => (style && hasColor ? PALETTE[style](text) : text)).join('');
}
