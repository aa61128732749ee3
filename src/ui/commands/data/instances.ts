import type { Instances } from '../../../protocol/analysis.js';
import { alignColumns } from '../../../text/columns.js';
import { countOf, formatCount } from '../../../text/count.js';
import { isIdentifierName } from '../../../text/escape.js';
import { highlightLine } from '../../../text/highlight.js';
import { span } from '../../../text/row.js';
import { drawPanel, innerWidth } from '../../panel/draw.js';
import type { Panel } from '../../panel/panel.js';
import type { Command } from '../command.js';
import { bytesText } from './whos.js';

const MOST_LISTED = 10;
const WIDEST_PREVIEW = 90;
/** The columns of the index and the bytes. */
const BESIDE_A_PREVIEW = 18;

function panelOf({ type, largest, count, measured, instances }: Instances): Panel {
  const heading = ['', 'Bytes', 'Value'].map((title) => [span(title, 'heading')]);
  const cells = largest.map(({ bytes, preview }, index) => [
    [span(`${index}`, 'dim')],
    [span(bytesText(bytes))],
    highlightLine(preview),
  ]);
  const notes = [
    count > largest.length && `${formatCount(count - largest.length)} more`,
    measured < count && `only the first ${formatCount(measured)} were measured`,
    instances.name && ':inspect',
  ];
  return {
    title: [span(type, 'strong'), span(', largest first', 'dim')],
    rows: alignColumns([heading, ...cells], ['right', 'right']),
    footer: [span(notes.filter(Boolean).join(' · '), 'dim')],
  };
}

export const instances: Command = {
  name: 'instances',
  usage: '[CLASS]',
  summary: 'List the live instances of a class, largest first, and leave them in _',
  help:
    'Instances of subclasses count. It runs a full garbage collection, which takes seconds on a large heap.\n' +
    "Under the debugger, CLASS may be the name of a class that is private to one of the program's modules.",
  example: ':instances net.Socket',
  takes: 'expression',
  async run(call) {
    const { terminal, agent, text } = call;
    const isHidden = call.debugging && isIdentifierName(text) && !(await agent.evaluation.names()).includes(text);
    const width = Math.max(20, Math.min(WIDEST_PREVIEW, innerWidth(terminal) - BESIDE_A_PREVIEW));
    const found = await agent.analysis.instances(isHidden ? text : await call.subject(), { most: MOST_LISTED, width });
    const { instances, count, type } = found;
    if (count > 0 && !call.isQuiet) await drawPanel(terminal, panelOf(found));
    const counted = count > 0 ? countOf(count, 'live instance') : 'No live instances';
    terminal.write([[span(`${counted} of ${type}${count > 0 && instances.name ? ', now in _' : ''}`, 'dim')]]);
  },
};
