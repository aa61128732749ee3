import { startOfChain, tokensOf } from '../../text/tokens.js';
import { type Call, type Command, findCommand } from './command.js';
import { parseArguments } from './options.js';
import { COMMANDS } from './table.js';

/** A command with its arguments, ready to run. */
export interface Invocation extends Pick<Call, 'text' | 'options'> {
  command: Command;
  endsWithSemicolon?: boolean;
}

/** One chain of members and calls, with nothing after it. */
function isQuestionable(code: string): boolean {
  const tokens = tokensOf(code);
  const last = tokens.at(-1);
  const start = startOfChain(tokens, tokens.length - 1);
  const isWhole = start === 0 || (start === 1 && tokens[0]?.value === 'new');
  return isWhole && last?.isClosed === true && last.start + last.value.length === code.length;
}

/** `x?` and `x??`. With a space before the mark, or an operator in `x`, it is code that goes on on the next line. */
function parseQuestion(input: string): Invocation | undefined {
  const marks = input.endsWith('??') ? 2 : Number(input.endsWith('?'));
  const text = input.slice(0, -marks);
  if (marks === 0 || text.includes('\n') || !(text === '' || isQuestionable(text))) return undefined;
  if (text === '') return { command: findCommand('help', COMMANDS), text, options: {} };
  return { command: findCommand(marks === 1 ? 'doc' : 'source', COMMANDS), text, options: {} };
}

/** As in `--delimiter ;` or `:find ;`. */
function isSemicolonAWord({ options = [], takes }: Command, rest: string): boolean {
  const option = /--([\w-]+)(?:=|\s+);$/.exec(rest)?.[1];
  return (
    options.some(({ name, value }) => name === option && value) ||
    (takes === 'word-then-expression' && rest.trim() === ';')
  );
}

/** Undefined for code. Throws a Refusal for an unknown command or option. */
export function parseCommand(typed: string, isVariable: (name: string) => boolean): Invocation | undefined {
  const input = typed.trim();
  const name = /^:([\w-]*)/.exec(input)?.[1];
  if (name === undefined) return parseQuestion(input);
  const command = findCommand(name || 'help', COMMANDS);
  const rest = input.slice(name.length + 1);
  const endsWithSemicolon = rest.endsWith(';') && !command.takesStatements && !isSemicolonAWord(command, rest);
  const { text, options } = parseArguments(command, endsWithSemicolon ? rest.slice(0, -1) : rest, isVariable);
  return options.help
    ? { command: findCommand('help', COMMANDS), text: command.name, options: {} }
    : { command, text, options, endsWithSemicolon };
}
