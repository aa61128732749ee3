import { Chalk, type ChalkInstance } from 'chalk';
import { type Row, type Span, type Style, textOf } from '../../text/row.js';

// Whether to use colour is decided for each terminal, and not once for the process.
const chalk = new Chalk({ level: 1 });

// Only the terminal's own sixteen colours, less white, black and yellow, so that any theme keeps them readable.
const PALETTE: Record<Style, ChalkInstance | undefined> = {
  heading: chalk.bold,
  strong: chalk.bold,
  dim: chalk.dim,
  name: undefined,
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

function coloured({ text, style }: Span): string {
  return (style && PALETTE[style]?.(text)) ?? text;
}

export function paint(row: Row, hasColor: boolean): string {
  return hasColor ? row.map(coloured).join('') : textOf(row);
}
