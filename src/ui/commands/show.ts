import type { RemoteAgent } from '../../protocol/agent.js';
import type { Brief, BriefRequest, Subject } from '../../protocol/values.js';
import { highlightLine } from '../../text/highlight.js';
import { type Row, span } from '../../text/row.js';
import { truncate, widthOf } from '../../text/width.js';
import { drawPanel, innerWidth } from '../panel/draw.js';
import { layOut, noteRows } from '../panel/layout.js';
import { FRAME, type Panel } from '../panel/panel.js';
import type { Settings } from '../settings/settings.js';
import type { Terminal } from '../terminal/terminal.js';

/** What it takes to show a value. */
export interface Display {
  readonly terminal: Terminal;
  readonly settings: Settings;
  readonly agent: RemoteAgent;
}

const MS_TO_WAIT_FOR_TYPES = 150;
/** The typed line stays above the brief panel, and the next prompt below. */
const LINES_AROUND = 2;
const MOST_BRIEF_ROWS = 100;

/** A size as the agent takes it: left out where there is no limit. */
export function limited(size: number): number | undefined {
  return size === Infinity ? undefined : size;
}

/** The width inside a panel, as the agent takes it. */
export function panelWidth(terminal: Terminal): number | undefined {
  return limited(innerWidth(terminal));
}

/** A value's lines. Its notes stand beside a single line where they fit, and otherwise beneath. */
function lineRows(lines: string[], notes: string[], columns: number): Row[] {
  const rows = lines.map(highlightLine);
  const beside = [...(rows[0] ?? []), ...notes.map((note) => span(`  (${note})`, 'dim'))];
  return rows.length === 1 && widthOf(beside) <= columns ? [beside] : [...rows, ...noteRows(notes, columns)];
}

/** What the prompt prints for a value: a line where that shows it whole, and otherwise the brief panel. */
export async function showBrief(display: Display, subject: Subject): Promise<void> {
  await drawBrief(
    display.terminal,
    subject,
    await display.agent.values.brief(subject, briefRequest(display)),
    display.settings,
  );
}

export function briefRequest({ terminal, settings }: Display): BriefRequest {
  const height = terminal.isTerminal ? Math.min(MOST_BRIEF_ROWS, terminal.rows - FRAME.rows - LINES_AROUND) : undefined;
  return {
    display: settings.display,
    columns: limited(terminal.columns),
    width: panelWidth(terminal),
    height,
    patience: terminal.isInteractive ? MS_TO_WAIT_FOR_TYPES : undefined,
  };
}

export async function drawBrief(
  terminal: Terminal,
  { name }: Subject,
  brief: Brief,
  { display }: Settings,
): Promise<void> {
  if ('lines' in brief) {
    const rows = lineRows(brief.lines, brief.notes, terminal.columns);
    return terminal.write(rows.map((row) => truncate(row, brief.width ?? Infinity)));
  }
  const room = { width: innerWidth(terminal), height: brief.height ?? Infinity };
  const style = { isBrief: true, isBare: display === 'auto', hasHints: terminal.isTerminal };
  await drawPanel(terminal, layOut(brief.report, { name, ...room, ...style }));
}

async function fullPanel(
  { terminal, agent }: Omit<Display, 'settings'>,
  subject: Subject,
  all: boolean,
): Promise<Panel> {
  const report = await agent.values.report(subject, { all, width: panelWidth(terminal) });
  return layOut(report, { name: subject.name, width: innerWidth(terminal), height: Infinity });
}

export async function showFull(display: Omit<Display, 'settings'>, subject: Subject, all: boolean): Promise<void> {
  await drawPanel(display.terminal, await fullPanel(display, subject, all));
}

export async function showJson({ terminal, agent }: Display, subject: Subject, all: boolean): Promise<void> {
  const json = JSON.stringify(await agent.values.report(subject, { all, isWhole: true }), null, 2);
  // JSON leaves these controls as they are, and a terminal would obey them.
  terminal.output.write(`${json.replace(/[\x7f-\x9f]/g, (code) => `\\u00${code.charCodeAt(0).toString(16)}`)}\n`);
}
