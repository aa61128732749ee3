import type { RemoteAgent } from '../../protocol/agent.js';
import type { Assisted, Completion, OpenCall, Patience, TypesState } from '../../protocol/assist.js';
import { NOTHING, offer, sharedStart } from '../../text/completion.js';
import { countOf } from '../../text/count.js';
import { type Row, span } from '../../text/row.js';
import { parameterAt, parameterText } from '../../text/signature.js';
import { truncate, widthOf, widthOfText } from '../../text/width.js';
import { type Command, commandNamed, namesOf } from '../commands/command.js';
import type { Display } from '../commands/show.js';
import { COMMANDS } from '../commands/table.js';
import { firstSentence } from '../panel/member-rows.js';

// What Tab offers and what the hints say. Commands are known here, and the agent is asked about code.

export interface Typing {
  input: string;
  cursor: number;
  /** The cells left on the input's last row. */
  room: number;
  pace: 'hasty' | 'patient';
}

export interface Hint {
  /** What every completion goes on with. */
  rest: string;
  /** True when `rest` makes a whole name. */
  completesName: boolean;
  below?: Row;
  /** True when a patient try might find more. */
  needsTime?: boolean;
  /** Settles when a better hint can be had. */
  improved?: Promise<unknown>;
}

/** Milliseconds for the user's code while keys may still be coming, once they have stopped, and at Tab. */
const TIMEOUTS = { hasty: 10, patient: 300, asked: 1000 };
/** The room that ` // ` takes where there is no colour. */
const MARKER = 4;
const LOADING = 'loading types…';

/** Asks the agent about one input, and asks no more once the user's code has taken too long. */
class Questions {
  ranOutOfTime = false;
  types: TypesState | undefined;
  readonly assist: RemoteAgent['assist'];
  readonly #patience: Patience;

  constructor(agent: RemoteAgent, pace: keyof typeof TIMEOUTS) {
    this.assist = agent.assist;
    this.#patience = { timeout: TIMEOUTS[pace], isAsked: pace === 'asked', startsTypes: pace !== 'hasty' };
  }

  async ask<Found>(question: (patience: Patience) => Promise<Assisted<Found>>): Promise<Found | undefined> {
    if (this.ranOutOfTime) return undefined;
    const { found, ranOutOfTime, types } = await question(this.#patience);
    this.types = types ?? this.types;
    this.ranOutOfTime = ranOutOfTime;
    return found;
  }

  /** Undefined unless the language service, or the declarations of the open call, are still loading. */
  whenTypesCome(code: string, call: OpenCall | undefined): Promise<unknown> | undefined {
    if (this.types === 'loading') return this.assist.awaitTypes();
    return call?.isLoadingTypes
      ? this.assist.openCall(code, { timeout: this.#patience.timeout, isAsked: true })
      : undefined;
  }

  async inCode(code: string): Promise<Completion> {
    return (await this.ask((patience) => this.assist.complete(code, patience))) ?? NOTHING;
  }

  async inPath(text: string): Promise<Completion> {
    const typed = text.replace(/^\s*(--\S+\s+)*['"]?/, '');
    return offer(typed, await this.assist.paths(typed));
  }
}

async function inArguments(command: Command, text: string, questions: Questions): Promise<Completion> {
  const words = text.trimStart().split(/\s+/);
  const word = words.pop() ?? '';
  const options = command.options ?? [];
  if (word.startsWith('--')) return offer(word, [...options.map(({ name }) => `--${name}`), '--help']);
  const valued = options.filter(({ value }) => value).map(({ name }) => `--${name}`);
  if (valued.includes(words.at(-1) ?? '')) return NOTHING;
  const plain = words.filter((earlier, index) => !earlier.startsWith('--') && !valued.includes(words[index - 1] ?? ''));
  if (command.takes === 'file' || (command.takes === 'file-then-expression' && plain.length === 0))
    return questions.inPath(words.length > plain.length ? [...plain, word].join(' ') : text);
  const listed = offer(word, command.complete?.(plain) ?? []);
  if (command.takes === 'words' || (command.takes === 'word-then-expression' && plain.length === 0)) return listed;
  const isModuleName = command.name === 'doc' && /^\s*['"][^'"]*$/.test(text);
  const inExpression = await questions.inCode(isModuleName ? `import ${text}` : text);
  return inExpression.typed === word
    ? { ...inExpression, ...offer(word, ...listed.groups, ...inExpression.groups) }
    : inExpression;
}

async function completionOf(input: string, questions: Questions, dotCommands: string[]): Promise<Completion> {
  const [, mark, name = '', text] = /^\s*([:.])([a-z][\w-]*|$)(.+)?$/is.exec(input) ?? [];
  if (!mark) return questions.inCode(input);
  if (text === undefined) {
    // An alias is offered once it is typed, which keeps it from being completed to something else.
    const commands = COMMANDS.map((command) => (namesOf(command).includes(name) ? name : command.name));
    const names = (mark === ':' ? commands : dotCommands).map((known) => mark + known);
    return offer(mark + name, names);
  }
  if (mark === '.') return name === 'load' || name === 'save' ? questions.inPath(text) : NOTHING;
  const command = commandNamed(name, COMMANDS);
  return command ? inArguments(command, text, questions) : NOTHING;
}

/** What Tab offers at the end of an input. */
export async function complete(
  agent: RemoteAgent,
  input: string,
  dotCommands: string[],
): Promise<Completion & { isLoadingTypes: boolean }> {
  const questions = new Questions(agent, 'asked');
  return { ...(await completionOf(input, questions, dotCommands)), isLoadingTypes: questions.types === 'loading' };
}

/** Only a word in the case that was typed can be finished by adding to it. */
function restOfName({ typed, groups }: Completion): Pick<Hint, 'rest' | 'completesName'> {
  const words = groups.flat().filter((word) => word.startsWith(typed));
  const shared = sharedStart(words);
  return { rest: typed ? shared.slice(typed.length) : '', completesName: words.includes(shared) };
}

function keyRow({ text, doc }: NonNullable<Completion['key']>): Row {
  return [span(text, 'strong'), span(doc && `  ${firstSentence(doc)}`, 'dim')];
}

/** Ends a row with the word that types are loading. */
function withLoading(row: Row | undefined, width: number): Row {
  return row ? [...truncate(row, width - LOADING.length - 2), span(`  ${LOADING}`, 'dim')] : [span(LOADING, 'dim')];
}

/** The fullest form that fits: every type, then only the current parameter's, then nothing before that parameter. */
function signatureRow({ signature, argument }: OpenCall, width: number, hasColor: boolean): Row {
  const { params, returns, text, from } = signature;
  if (params.length === 0 || from === 'arity') return [span(text, 'dim')];
  const current = parameterAt(signature, argument);
  const form = (hasTypes: boolean, first: number): Row => [
    span(`${/^[^(<]*/.exec(text)?.[0]}(${first > 0 ? '…' : ''}`, 'dim'),
    ...params.flatMap((parameter, index) => {
      if (index < first) return [];
      const isCurrent = index === current;
      const written = parameterText(
        hasTypes || isCurrent ? parameter : { ...parameter, type: undefined, default: undefined },
      );
      const marked = span(hasColor ? written : `[${written}]`, 'strong');
      return [span(index > 0 ? ', ' : '', 'dim'), isCurrent ? marked : span(written, 'dim')];
    }),
    span(`${text.includes(', …)') ? ', …' : ''})${returns && hasTypes ? `: ${returns}` : ''}`, 'dim'),
  ];
  const fitting = [form(true, 0), form(false, 0)].find((row) => widthOf(row) <= width);
  return fitting ?? form(false, Math.min(current, params.length - 1));
}

export function callRow(call: OpenCall, width: number, hasColor: boolean): Row {
  const others = call.otherOverloads > 0 ? `  +${countOf(call.otherOverloads, 'overload')}` : '';
  const row = signatureRow(call, width, hasColor);
  return widthOf(row) + others.length <= width ? [...row, span(others, 'dim')] : row;
}

async function previewRow(questions: Questions, input: string, width: number): Promise<Row | undefined> {
  const [, name, text] = /^\s*:([\w-]+)(.*)$/s.exec(input) ?? [];
  const command = commandNamed(name ?? '', COMMANDS);
  if (command && text?.trim() === '') return [span(`:${command.name} ${command.usage}  ${command.summary}`, 'dim')];
  const code = (command?.takes === 'expression' && text ? text : input).trim();
  const preview = await questions.ask((patience) => questions.assist.preview(code, width, patience));
  return preview === undefined ? undefined : [span(preview, 'dim')];
}

export async function hintFor({ agent, terminal }: Display, { input, cursor, room, pace }: Typing): Promise<Hint> {
  const questions = new Questions(agent, pace);
  const marker = terminal.hasColor ? 0 : MARKER;
  const width = terminal.columns - 1 - marker;
  const none = { rest: '', completesName: false };
  try {
    const completion = cursor === input.length ? await completionOf(input, questions, []) : NOTHING;
    const found = restOfName(completion);
    const name = widthOfText(found.rest) + marker <= room ? found : none;
    const code = input.slice(0, cursor).replace(/^\s*:[\w-]+/, '');
    const { key } = completion;
    const call = key ? undefined : await questions.ask((patience) => agent.assist.openCall(code, patience));
    const row =
      (key && keyRow(key)) ??
      (call && callRow(call, width, terminal.hasColor)) ??
      (await previewRow(questions, input + (name.completesName ? name.rest : ''), width));
    const improved = questions.whenTypesCome(code, call)?.catch(() => {});
    const below = improved ? withLoading(row, width) : row;
    const needsTime = questions.ranOutOfTime || questions.types === 'wanted';
    return { ...name, below: below && truncate(below, width), improved, needsTime };
  } catch {
    // Nobody asked for a hint, so failing to make one, as in a deleted folder, must not disturb the typing.
    return none;
  }
}
