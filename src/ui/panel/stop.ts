import type { Shown, StopReason, StopReport } from '../../protocol/stops.js';
import { highlightLine, numberedSource } from '../../text/highlight.js';
import { formatLocation } from '../../text/path.js';
import { type Row, span } from '../../text/row.js';
import { widthOf } from '../../text/width.js';
import { localRows } from './errors.js';
import type { Panel } from './panel.js';

interface Circumstances {
  reason: StopReason;
  thread?: string;
  displays: Row[];
  width: number;
  hasPrompt: boolean;
}

const REASONS = {
  debugger: 'debugger',
  call: 'breakpoint()',
  step: '',
  pause: 'paused',
  start: 'start',
  throw: 'throw',
  uncaught: 'uncaught error',
};

export function shownRow({ text, hasFailed }: Shown): Row {
  return hasFailed ? [span(text, 'error')] : highlightLine(text);
}

export function displayRows(values: { expression: string; shown: Shown }[]): Row[] {
  return values.map(({ expression, shown }, index) => [
    span(`  ${index + 1}  `, 'dim'),
    span(expression, 'name'),
    span(': '),
    ...shownRow(shown),
  ]);
}

function localsBlock({ locals, totalLocals, note }: StopReport): Row[] {
  if (note) return [[span(note, 'dim')]];
  return totalLocals > 0 ? [[span('Locals', 'heading')], ...localRows(locals, totalLocals)] : [];
}

function stoppedRows(report: StopReport): Row[] {
  const { source, location, returned } = report;
  const lead = returned?.by === undefined ? 'Returns ' : `${returned.by || 'The function'} returned `;
  return [
    ...(source.lines.length > 0 ? numberedSource(source.lines, source.firstLine, location.line) : []),
    ...(returned ? [[span(lead, 'heading'), ...highlightLine(returned.preview)]] : []),
    ...localsBlock(report),
  ];
}

/** Where the call came from and what to type, or as much of that as fits. */
function footerOf(report: StopReport | undefined, { reason, width, hasPrompt }: Circumstances): Row | undefined {
  const { caller } = report ?? {};
  const from = caller ? `from ${caller.name}, ${formatLocation(caller.location)}` : '';
  const steps = report && reason.kind !== 'uncaught' ? ':step :next :finish ' : report ? ':up :down ' : ':break ';
  const hint = hasPrompt ? `${steps}:continue${reason.kind === 'pause' ? ' .exit' : ''}` : '';
  const rows = [[from, hint], [reason.kind === 'step' ? from || hint : hint || from]].map((parts) => [
    span(parts.filter(Boolean).join(' · '), 'dim'),
  ]);
  return from || hint ? (rows.find((row) => widthOf(row) + 2 <= width) ?? rows.at(-1)) : undefined;
}

/** `report` is undefined when none of the user's code is running. */
export function stopPanel(report: StopReport | undefined, circumstances: Circumstances): Panel {
  const { reason, thread, displays } = circumstances;
  const why = [reason.kind === 'breakpoint' ? `breakpoint ${reason.id}` : REASONS[reason.kind], thread].filter(Boolean);
  const fault = reason.kind === 'breakpoint' && reason.fault;
  return {
    title: report
      ? [span(report.name, 'strong'), span(`  ${formatLocation(report.location)}`)]
      : [span('Idle', 'strong')],
    corner: why.length > 0 ? [span(why.join(' · '), 'dim')] : undefined,
    rows: [
      ...(fault ? [[span(`Its condition threw ${fault}`, 'error')]] : []),
      ...(report ? stoppedRows(report) : [[span('None of your code is running.', 'dim')]]),
      ...(displays.length > 0 ? [[span('Display', 'heading')], ...displays] : []),
    ],
    footer: footerOf(report, circumstances),
  };
}
