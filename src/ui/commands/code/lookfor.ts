import { Refusal } from '../../../protocol/steps.js';
import type { Command } from '../command.js';

/** Quoted words are one phrase. Without quotes, the last of several words is the value when it begins with a variable. */
function parse(text: string, variables: string[]): { phrases: string[]; expression: string } {
  const quoted = /^(['"])(.*?)\1(.*)$/s.exec(text);
  if (quoted) return { phrases: [quoted[2] ?? ''], expression: quoted[3]?.trim() ?? '' };
  const words = text.split(/\s+/);
  const isCode = (word: string): boolean => variables.includes(/^[\w$]*/.exec(word)?.[0] ?? '');
  const at = words.findIndex(
    (word, index) =>
      index > 0 && (word === 'new' || (isCode(word) && (index === words.length - 1 || /[.([]/.test(word)))),
  );
  return at < 0
    ? { phrases: words, expression: '' }
    : { phrases: words.slice(0, at), expression: words.slice(at).join(' ') };
}

export const lookfor: Command = {
  name: 'lookfor',
  usage: 'WORDS [EXPR]',
  summary: 'Search the names and docs of a value, or of the built-ins and loaded packages',
  help:
    'Every word must be there, in any case. Words in quotes are one phrase. Hits in a name come first, and `:doc` takes ' +
    'each name that is listed. Without quotes, a last word that is a variable is the value to search.',
  example: ':lookfor "symbolic link" fs',
  takes: 'word-then-expression',
  async run({ terminal, agent, text, runCode }) {
    const { phrases, expression } = parse(text, await agent.evaluation.names());
    if (phrases.join('').trim() === '')
      throw new Refusal('Give the words to look for, as in :lookfor "symbolic link" fs');
    const { hitRows } = await import('../../panel/doc-page.js');
    const { page } = await import('../../explorer/pager.js');
    const found = await runCode(() => agent.code.lookFor(phrases, expression));
    await page(terminal, hitRows(found, phrases.join(' '), expression, terminal.columns));
  },
};
