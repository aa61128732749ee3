import { parseExpressionAt } from 'acorn';
import type { Call, Command } from './command.js';
import { findCommand } from './lookup.js';
import { parseArguments } from './options.js';

/** A command with its arguments, ready to run. */
export interface Invocation extends Pick<Call, 'text' | 'options'> {
  command: Command;
}

const QUESTIONABLE = /^(Identifier|Literal|(Member|Chain|Call|New|This|Parenthesized)Expression)$/;

function isQuestionable(code: string): boolean {
  try {
    const options = { ecmaVersion: 'latest', preserveParens: true, checkPrivateFields: false } as const;
    const { type, end } = parseExpressionAt(code, 0, { ...options, allowAwaitOutsideFunction: true });
    return end === code.length && QUESTIONABLE.test(type);
  } catch {
    return false;
  }
}

/** `x?` and `x??`. With a space before the mark, or an operator in `x`, it is code that goes on on the next line. */
function parseQuestion(input: string): Invocation | undefined {
  const marks = input.endsWith('??') ? 2 : Number(input.endsWith('?'));
  const text = input.slice(0, -marks);
  if (marks === 0 || text.includes('\n') || !(text === '' || isQuestionable(text))) return undefined;
  if (text === '') return { command: findCommand('help'), text, options: {} };
  return { command: findCommand(marks === 1 ? 'doc' : 'source'), text, options: {} };
}

/** Undefined for code. Throws a CommandError for an unknown command or option. */
export function parseCommand(typed: string, isVariable: (name: string) => boolean): Invocation | undefined {
  const input = typed.trim();
  const name = /^:([\w-]*)/.exec(input)?.[1];
  if (name === undefined) return parseQuestion(input);
  const command = findCommand(name || 'help');
  const { text, options } = parseArguments(command, input.slice(name.length + 1), isVariable);
  return options.help ? { command: findCommand('help'), text: command.name, options: {} } : { command, text, options };
}
