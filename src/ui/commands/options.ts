import jsTokens, { type Token } from 'js-tokens';
import { Refusal } from '../../protocol/steps.js';
import { nearest } from '../../text/nearest.js';
import type { Call, Command, Option } from './command.js';

type Arguments = Pick<Call, 'text' | 'options'>;

const HELP: Option = { name: 'help', help: 'Explain the command' };
const OPTION = /^--([a-z][\w-]*)(?=[\s=]|$)/i;
/** In quotes, between the slashes of a regular expression, or bare. */
export const WORD = /^(?:"((?:\\.|[^"\\])*\\?)"|'((?:\\.|[^'\\])*\\?)'|\/(?:\\.|[^/\\])+\/[a-z]*|\S+)(?=\s|$)/s;
const BEFORE_AN_OPERAND = /^(await|case|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

/** Reads the options at the start of a text, one at a time. */
class OptionReader {
  readonly values: Call['options'] = Object.create(null);
  readonly #command: Command;

  constructor(command: Command) {
    this.#command = command;
  }

  known(name: string): Option | undefined {
    return [...(this.#command.options ?? []), HELP].find((option) => option.name === name);
  }

  /** Takes the option `name`, which `text` starts with, and returns what follows it. */
  take(name: string, text: string): string {
    const option = this.known(name) ?? this.#refuse(name);
    const rest = text.slice(name.length + 2);
    if (!option.value) {
      if (rest.startsWith('=')) throw new Refusal(`--${name} takes no value.`);
      this.values[name] = true;
      return rest.trimStart();
    }
    const start = rest.replace(/^(=|\s+)/, '');
    const [word, inDouble, inSingle] = WORD.exec(start) ?? [];
    if (word === undefined || this.known(OPTION.exec(rest.trimStart())?.[1] ?? '')) {
      throw new Refusal(`--${name} needs a value: --${name} ${option.value}`);
    }
    // Other backslashes stay, for the sake of patterns and Windows paths.
    this.values[name] = inDouble?.replaceAll('\\"', '"') ?? inSingle?.replaceAll("\\'", "'") ?? word;
    return start.slice(word.length).trimStart();
  }

  #refuse(name: string): never {
    const names = (this.#command.options ?? []).map((option) => option.name);
    const meant = nearest(name, names);
    const choices = names.length > 0 ? `It takes --${names.join(', --')}.` : 'It takes none.';
    throw new Refusal(
      `:${this.#command.name} has no option --${name}. ${meant ? `Did you mean --${meant}?` : choices}`,
    );
  }
}

function endsAnOperand({ type, value }: Token, before: string): boolean {
  if (type === 'IdentifierName') return before === '.' || !BEFORE_AN_OPERAND.test(value);
  return type !== 'Punctuator' || /^([)\]};]|\+\+|--)$/.test(value);
}

/** Where the options after some code begin: at a `--name` that follows a whole expression, outside all brackets. */
function endOfCode(text: string, reader: OptionReader): number {
  let offset = 0;
  let depth = 0;
  let previous = '';
  let isAfterOperand = false;
  let mayBeStatement = false;
  for (const token of jsTokens(text)) {
    const { type, value } = token;
    if (value === '--' && depth === 0 && isAfterOperand && /\s/.test(text.charAt(offset - 1))) {
      const name = OPTION.exec(text.slice(offset))?.[1];
      if (name && (!mayBeStatement || reader.known(name))) return offset;
    }
    offset += value.length;
    if (type === 'LineTerminatorSequence') mayBeStatement = true;
    if (/Comment|WhiteSpace|LineTerminator/.test(type)) continue;
    if (type === 'TemplateHead' || /^[([{]$/.test(value)) depth++;
    if (type === 'TemplateTail' || /^[)\]}]$/.test(value)) depth--;
    isAfterOperand = endsAnOperand(token, previous);
    mayBeStatement = value === ';' || value === '}';
    previous = value;
  }
  return text.length;
}

function aroundCode(typed: string, reader: OptionReader, isVariable: (name: string) => boolean): string {
  let rest = typed;
  for (let name = OPTION.exec(rest)?.[1]; name; name = OPTION.exec(rest)?.[1]) {
    if (!reader.known(name) && isVariable(name)) break;
    rest = reader.take(name, rest);
  }
  if (/^--\s+--/.test(rest)) return rest.slice(2).trim();
  const end = rest.includes('--') ? endOfCode(rest, reader) : rest.length;
  return `${rest.slice(0, end)}${amongWords(rest.slice(end), reader)}`.trim();
}

function amongWords(typed: string, reader: OptionReader): string {
  let kept = '';
  let rest = typed;
  while (rest !== '' && !/^--\s/.test(rest)) {
    const name = OPTION.exec(rest)?.[1];
    const after = name ? reader.take(name, rest) : rest.replace(WORD, '').trimStart();
    if (!name) kept += rest.slice(0, rest.length - after.length);
    rest = after;
  }
  return (kept + rest.slice(2).trimStart()).trim();
}

/** A path in quotes, or bare with any spaces escaped. */
export const PATH = /^(?:"[^"]*"|'[^']*'|(?:\\ |\S)+)(?=\s|$)/;

function aroundFileAndCode(typed: string, reader: OptionReader, isVariable: (name: string) => boolean): string {
  let rest = typed;
  for (let name = OPTION.exec(rest)?.[1]; name; name = OPTION.exec(rest)?.[1]) rest = reader.take(name, rest);
  const path = PATH.exec(rest)?.[0] ?? '';
  return `${path} ${aroundCode(rest.slice(path.length).trim(), reader, isVariable)}`.trim();
}

/** Separates a command's options from its text. `isVariable` tells `--count`, the code, from a mistyped option. */
export function parseArguments(command: Command, typed: string, isVariable: (name: string) => boolean): Arguments {
  const reader = new OptionReader(command);
  const rest = typed.trim();
  const split =
    { expression: aroundCode, 'file-then-expression': aroundFileAndCode }[command.takes as string] ?? amongWords;
  return { text: split(rest, reader, isVariable), options: reader.values };
}
