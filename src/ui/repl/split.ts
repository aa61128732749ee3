import type { REPLServer } from 'node:repl';
import type { InputQueue } from './input-queue.js';

// Where one input ends and the next begins, in text that is piped, pasted or read from a file.

/** A line that goes on with the code before it, though that could stand alone. */
const CONTINUATION = /^\s*(\??\.[a-z_$#]|\?.|[*%,]|&&|\|\||(else|catch|finally)\b)/i;
const LOOK_AHEAD = 1000;

/**
 * A pipe, or a terminal that does not mark pastes, sends lines as if typed very fast. This tells whether the line that
 * is already waiting belongs to `input`, as the next call of a chain does.
 */
export function continuesAhead(input: string, queue: InputQueue, { commands, terminal }: REPLServer): boolean {
  const next = /^\n?([^\r\n]*)/.exec(queue.peek(terminal ? LOOK_AHEAD : 1))?.[1] ?? '';
  const keyword = /^\s*\.(\w+)(\s|$)/.exec(next)?.[1];
  // In a pipe, a line that starts with a stray operator is more likely a mistake, which must not undo the one before.
  if (!terminal && !/^[\sa-z]/.test(next)) return false;
  return input.trim() !== '' && CONTINUATION.test(next) && !(keyword && keyword in commands);
}

type NeedsMore = (input: string) => Promise<boolean>;

const COMMAND = /^\s*:\w/;

/** Cuts a text between its lines, except where `belongs` joins two, or the code so far is unfinished. */
async function split(
  text: string,
  needsMore: NeedsMore,
  belongs: (line: string, last: string) => boolean,
): Promise<string[]> {
  const inputs: string[] = [];
  for (const line of text.split(/\r\n?|\n/)) {
    const last = inputs.at(-1);
    if (last !== undefined && (belongs(line, last) || (await needsMore(last))))
      inputs[inputs.length - 1] += `\n${line}`;
    else if (line.trim() !== '') inputs.push(line);
  }
  return inputs;
}

/** Cuts a text of many lines where a command stands on a line of its own. The code between commands stays whole. */
export function splitInputs(text: string, needsMore: NeedsMore, command = COMMAND): Promise<string[]> {
  return split(text, needsMore, (line, last) => !command.test(line) && !command.test(last));
}

/** Cuts what `.save` wrote into the inputs that it was typed as. Two of those may declare the same name. */
export function splitSaved(text: string, needsMore: NeedsMore): Promise<string[]> {
  return split(
    text,
    needsMore,
    (line, last) => !COMMAND.test(line) && !COMMAND.test(last) && (/^\s/.test(line) || CONTINUATION.test(line)),
  );
}

const PROMPT = /^\s*> ?(?![>=])/;
const CONTINUATION_PROMPT = /^\s*(?:\.{3,}|\|)(?: |$)/;

/** An input that was copied from a transcript, without its `> ` and `... `. No code starts with `>`. */
export function withoutPrompts(input: string): string {
  if (!PROMPT.test(input)) return input;
  const [first = '', ...others] = input.split('\n');
  return [first.replace(PROMPT, ''), ...others.map((line) => line.replace(CONTINUATION_PROMPT, ''))].join('\n');
}

/** The inputs of a transcript, without what they printed. Undefined for text that is no transcript. */
export async function inputsOfTranscript(text: string, needsMore: NeedsMore): Promise<string[] | undefined> {
  if (!PROMPT.test(text)) return undefined;
  const inputs: string[] = [];
  for (const line of text.split('\n')) {
    const last = inputs.at(-1);
    if (PROMPT.test(line)) inputs.push(line.replace(PROMPT, ''));
    else if (last && (await needsMore(last))) inputs[inputs.length - 1] += `\n${line.replace(CONTINUATION_PROMPT, '')}`;
  }
  return inputs.filter((input) => input.trim() !== '');
}
