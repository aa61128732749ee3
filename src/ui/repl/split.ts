import { CONTINUATION } from './input-queue.js';

/** Cuts a text of many lines where a command stands on a line of its own. The code between commands stays whole. */
export async function splitInputs(
  text: string,
  needsMore: (input: string) => Promise<boolean>,
  commandStart = /^\s*:\w/,
): Promise<string[]> {
  const inputs: string[] = [];
  let current: string | undefined;
  for (const line of text.split(/\r\n?|\n/)) {
    const mayEnd = current !== undefined && (commandStart.test(line) || commandStart.test(current));
    if (current === undefined) current = line.trim() === '' ? undefined : line;
    else if (mayEnd && !(await needsMore(current))) {
      inputs.push(current);
      current = line.trim() === '' ? undefined : line;
    } else current += `\n${line}`;
  }
  return current === undefined ? inputs : [...inputs, current];
}

/** Cuts what `.save` wrote into the inputs that it was typed as. Two of those may declare the same name. */
export async function splitSaved(text: string, needsMore: (input: string) => Promise<boolean>): Promise<string[]> {
  const inputs: string[] = [];
  for (const line of text.split(/\r\n?|\n/)) {
    const last = inputs.at(-1);
    const continuesCode =
      !/^\s*:\w/.test(line) && !/^\s*:/.test(last ?? '') && (/^\s/.test(line) || CONTINUATION.test(line));
    if (last !== undefined && (continuesCode || (await needsMore(last)))) inputs[inputs.length - 1] += `\n${line}`;
    else if (line.trim() !== '') inputs.push(line);
  }
  return inputs;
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
export async function inputsOfTranscript(
  text: string,
  needsMore: (input: string) => Promise<boolean>,
): Promise<string[] | undefined> {
  if (!PROMPT.test(text)) return undefined;
  const inputs: string[] = [];
  for (const line of text.split('\n')) {
    const last = inputs.at(-1);
    if (PROMPT.test(line)) inputs.push(line.replace(PROMPT, ''));
    else if (last && (await needsMore(last))) inputs[inputs.length - 1] += `\n${line.replace(CONTINUATION_PROMPT, '')}`;
  }
  return inputs.filter((input) => input.trim() !== '');
}
