import type { Finding } from '../../../protocol/analysis.js';
import { formatCount } from '../../../text/count.js';
import { type Span, type Style, span } from '../../../text/row.js';
import type { Command } from '../command.js';
import { findingRows, walkRequest } from './findings.js';

const CHANGES: Record<NonNullable<Finding['change']>, { sign: string; style: Style; word: string }> = {
  changed: { sign: '~', style: 'type', word: 'changed' },
  added: { sign: '+', style: 'string', word: 'added' },
  removed: { sign: '-', style: 'error', word: 'removed' },
  unknown: { sign: '?', style: 'warning', word: 'could not be compared' },
};

export const diff: Command = {
  name: 'diff',
  usage: 'EXPR, EXPR',
  summary: 'Show what was added, removed or changed from one value to another',
  help: 'It compares members, entries, private fields and prototypes, to any depth.',
  example: ':diff before, after',
  takes: 'expression',
  options: [{ name: 'limit', value: 'COUNT', help: 'Stop after this many differences, and not 50' }],
  async run(call) {
    const { terminal, agent, text } = call;
    const request = walkRequest(call);
    const findings = await call.runCode(() => agent.analysis.diff(text, request));
    const counts = Object.entries(CHANGES).flatMap(([kind, { word }]) => {
      const count = findings.results.filter(({ change }) => change === kind).length;
      return count > 0 ? [`${formatCount(count)} ${word}`] : [];
    });
    const signOf = ({ change = 'unknown' }: Finding): Span[] => [
      span(`${CHANGES[change].sign} `, CHANGES[change].style),
    ];
    terminal.write(findingRows(findings, counts.join(', ') || 'No differences', terminal.columns, signOf));
  },
};
