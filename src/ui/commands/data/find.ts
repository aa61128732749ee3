import { Refusal } from '../../../protocol/steps.js';
import { countOf } from '../../../text/count.js';
import type { Command } from '../command.js';
import { WORD } from '../options.js';
import { findingRows, walkRequest } from './findings.js';

export const find: Command = {
  name: 'find',
  usage: 'PATTERN [EXPR]',
  summary: 'Search names and values through a value, or through all variables',
  help:
    'PATTERN is text, which matches anywhere and in any case, or a `/regex/`. Put text with spaces in quotes.\n' +
    'The nearest matches come first, each with a path that evaluates to it.',
  example: ':find timeout config',
  takes: 'word-then-expression',
  options: [{ name: 'limit', value: 'COUNT', help: 'Stop after this many matches, and not 50' }],
  async run(call) {
    const { terminal, agent, text } = call;
    const [word, inDouble, inSingle] = WORD.exec(text) ?? [];
    const quoted = (inDouble ?? inSingle)?.replace(/\\(["'\\])/g, '$1');
    if (!word || quoted === '') throw new Refusal(':find needs a pattern, as in :find timeout config');
    const pattern = { text: quoted ?? word, isQuoted: quoted !== undefined };
    const request = walkRequest(call);
    const findings = await call.runCode(() => agent.analysis.find(pattern, text.slice(word.length).trim(), request));
    const matches = findings.results.length > 0 ? countOf(findings.results.length, 'match', 'matches') : 'No match';
    terminal.write(findingRows(findings, `${matches} in ${countOf(findings.objects, 'object')}`, terminal.columns));
  },
};
