import { existsSync } from 'node:fs';
import type { LoadRequest } from '../../protocol/files.js';
import { Refusal } from '../../protocol/steps.js';
import { expandHome } from '../../text/path.js';
import { STANDARD_INPUT } from './bytes.js';
import { SPACES } from './csv/rows.js';
import type { Overrides } from './job.js';

export interface Request {
  /** As the user gave it. */
  path: string;
  name?: string;
  overrides: Overrides;
}

const DELIMITERS = new Map(
  Object.entries({ comma: ',', semicolon: ';', tab: '\t', '\\t': '\t', space: ' ', spaces: SPACES }),
);
const FORMATS = ['json', 'jsonl', 'csv', 'tsv', 'objscope', 'module', 'session'];
const QUOTES = ['doubled', 'backslash', 'none'] as const;

/** A path may be bare, in quotes, or have its spaces escaped, as a terminal does for a file dropped on it. */
export function pathIn(text: string): string {
  if (existsSync(text)) return text;
  const quoted = /^(['"`])(.*)\1$/s.exec(text)?.[2];
  const path = quoted ?? (process.platform === 'win32' ? text : text.replace(/\\(\W)/g, '$1'));
  return expandHome(path);
}

function oneOf<Choice extends string>(choices: readonly Choice[], given: string, option: string): Choice {
  const choice = choices.find((word) => word === given.toLowerCase());
  if (choice) return choice;
  throw new Refusal(`--${option} takes ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}, not ${given}`);
}

function decimalIn(given: string): '.' | ',' {
  if (given === '.' || given === ',') return given;
  return oneOf(['point', 'comma'], given, 'decimal') === 'point' ? '.' : ',';
}

function delimiterIn(given: string): string {
  if (/^$|["\r\n]/.test(given)) throw new Refusal('--delimiter takes the text between cells, such as ; or tab');
  return DELIMITERS.get(given) ?? given;
}

function headerIn(given: string): number {
  if (!/^(none|\d+)$/.test(given)) throw new Refusal(`--header takes a line number or none, not ${given}`);
  return Number(given) || 0;
}

function skipsIn(given: string): (line: number) => boolean {
  const ranges = given.split(',').map((range) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(range.trim()) ?? [];
    if (!(Number(first) <= Number(last))) throw new Refusal(`--skip takes lines such as 2,40-42, not ${given}`);
    return { first: Number(first), last: Number(last) };
  });
  return (line) => ranges.some(({ first, last }) => line >= first && line <= last);
}

function overridesIn(options: LoadRequest['options']): Overrides {
  const read = <Value>(option: string, parse: (given: string) => Value): Value | undefined =>
    typeof options[option] === 'string' ? parse(options[option]) : undefined;
  return {
    format: read('format', (given) => oneOf(FORMATS, given, 'format')),
    encoding: read('encoding', String),
    delimiter: read('delimiter', delimiterIn),
    decimal: read('decimal', decimalIn),
    quotes: read('quotes', (given) => oneOf(QUOTES, given, 'quotes')),
    header: read('header', headerIn),
    skips: read('skip', skipsIn),
    missing: read('missing', (given) => given.split(',')),
    text: options.text === true,
  };
}

export function requestIn({ text, options, isArgument }: LoadRequest): Request {
  if (isArgument) return { path: text === '-' ? STANDARD_INPUT : text, overrides: {} };
  const whole = text.trim();
  if (whole === '') throw new Refusal(':load needs a file, as in :load sales.csv');
  const [, path = whole, name] = (!existsSync(pathIn(whole)) && /^(.*\S)\s+as\s+([^\s'"]+)$/s.exec(whole)) || [];
  return { path: pathIn(path), name, overrides: overridesIn(options) };
}
