import { Refusal } from '../../../protocol/steps.js';
import { span } from '../../../text/row.js';
import { drawPanel, innerWidth } from '../../panel/draw.js';
import { layOut } from '../../panel/layout.js';
import type { Call, Command, Option } from '../command.js';
import { panelWidth } from '../show.js';

const LIST_OPTIONS: Option[] = [
  { name: 'own', help: "Only the value's own" },
  { name: 'all', help: 'Also those that every object inherits' },
  { name: 'sort', help: 'By name, and not in the order of definition' },
  { name: 'grep', value: 'PATTERN', help: 'Only names that match a regular expression, in any case' },
];

function patternOf(text: string): RegExp {
  const [, source = text, flags = 'i'] = /^\/(.+)\/([a-z]*)$/s.exec(text) ?? [];
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch (error) {
    throw new Refusal(`--grep: ${(error as Error).message}`);
  }
}

async function listMembers(
  section: 'attributes' | 'methods',
  { terminal, agent, options, subject }: Call,
): Promise<void> {
  const pattern = typeof options.grep === 'string' ? patternOf(options.grep) : undefined;
  const grep = pattern && { source: pattern.source, flags: pattern.flags };
  const [all, own, sort] = [options.all === true, options.own === true, options.sort === true];
  const value = await subject();
  const report = await agent.values.members(value, { section, all, own, sort, grep, width: panelWidth(terminal) });
  const layout = { name: value.name, width: innerWidth(terminal), height: Infinity, isFlat: sort, membersOnly: true };
  const panel = layOut(report, layout);
  const empty = [span(`No ${own ? 'own ' : ''}${section}${pattern ? ` match ${pattern}` : ''}`, 'dim')];
  await drawPanel(terminal, report[section].length > 0 ? panel : { ...panel, rows: [empty, ...panel.rows] });
}

export const props: Command = {
  name: 'props',
  usage: '[EXPR]',
  summary: "List a value's attributes",
  example: ':props --grep id process',
  options: LIST_OPTIONS,
  takes: 'expression',
  run: (call) => listMembers('attributes', call),
};

export const methods: Command = {
  name: 'methods',
  usage: '[EXPR]',
  summary: "List a value's methods, with their signatures",
  example: ':methods --grep ^set new Date()',
  options: LIST_OPTIONS,
  takes: 'expression',
  run: (call) => listMembers('methods', call),
};
