import {
  briefView,
  FULL_LIMITS,
  type Limits,
  NAMED_REST,
  PANEL_LIMITS,
  previewOf,
  reportOf,
  type View,
  viewOf,
  withLazyMethods,
} from '../describe/index.js';
import { isObject } from '../engine/reflect.js';
import { drawPanel, innerWidth } from '../panel/draw.js';
import { type Layout, layOut } from '../panel/layout.js';
import { FRAME, type Panel } from '../panel/panel.js';
import type { Report } from '../report.js';
import { createReader, type SignatureReader } from '../signatures/index.js';
import { highlightLine } from '../text/highlight.js';
import { truncate } from '../text/width.js';
import type { Session, Subject } from './command.js';

export type Display = Pick<Session, 'terminal' | 'settings'>;

const MS_TO_WAIT_FOR_TYPES = 150;
const LONGEST_PRIMITIVE = 10_000;
/** The typed line stays above the brief panel, and the next prompt below. */
const LINES_AROUND = 2;
const MOST_BRIEF_ROWS = 60;

/** Kinds that would say nothing without their internals. */
const KNOWN_BY_INTERNALS = new Set(['promise', 'generator', 'proxy', 'weak-ref', 'boxed']);

function endsWithin(ms: number, work: Promise<void>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = Number.isFinite(ms) ? setTimeout(resolve, ms, false) : undefined;
    void work.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

interface Request {
  limits: Limits;
  /** Picks what to show of the view. */
  narrow?(view: View, reader: SignatureReader): View | Promise<View>;
  /** How many milliseconds to wait for packages' declarations. */
  patience?: number;
}

async function declaredReport(view: View, { limits, narrow, patience = Infinity }: Request): Promise<Report> {
  const reader = createReader({ packages: true });
  const makeReport = async (): Promise<Report> => {
    const sorted = withLazyMethods(view, reader);
    return reportOf(narrow ? await narrow(sorted, reader) : sorted, reader, limits);
  };
  const report = await makeReport();
  if (!reader.isLoading) return report;
  if (await endsWithin(patience, reader.loaded())) return makeReport();
  return { ...report, notes: [...report.notes, 'types are loading, so some signatures come from the source'] };
}

export function viewFor({ settings }: Display, value: unknown, options: { all?: boolean; forceGrid?: boolean }): View {
  const { all, forceGrid } = options;
  return viewOf(value, { fold: all ? 'none' : 'shared', private: settings.private === 'on', forceGrid });
}

export async function briefPanel({ terminal, settings }: Display, { value, name }: Subject): Promise<Panel> {
  const width = innerWidth(terminal);
  const height = terminal.isTerminal ? Math.min(MOST_BRIEF_ROWS, terminal.rows - FRAME.rows - LINES_AROUND) : Infinity;
  const view = viewOf(value, { fold: 'builtin', private: settings.private === 'on' });
  const limits = {
    ...PANEL_LIMITS,
    ...(terminal.isTerminal && {
      attributes: height + NAMED_REST,
      text: height,
      ...(view.grid && { entries: height }),
    }),
    internals: KNOWN_BY_INTERNALS.has(view.kind) ? Math.min(height, FULL_LIMITS.internals) : 0,
    width,
  };
  const patience = terminal.isInteractive ? MS_TO_WAIT_FOR_TYPES : Infinity;
  const report = await declaredReport(view, {
    limits,
    patience,
    narrow: (whole, reader) => briefView(whole, height, reader),
  });
  const hint = terminal.isTerminal ? `:inspect${name && name !== '_' ? ` ${name}` : ''}` : undefined;
  return layOut(report, { name, width, height, isBrief: true, hint, isPlain: !terminal.hasColor });
}

/** What the prompt prints for a value: a line for a primitive, and otherwise the brief panel. */
export async function showBrief(display: Display, subject: Subject): Promise<void> {
  const { terminal, settings } = display;
  const { value } = subject;
  if (!isObject(value)) terminal.write([highlightLine(previewOf(value, LONGEST_PRIMITIVE))]);
  else if (settings.display === 'panel') await drawPanel(terminal, await briefPanel(display, subject));
  else {
    const line = previewOf(value, Math.min(terminal.columns, LONGEST_PRIMITIVE), settings.private === 'on');
    terminal.write([truncate(highlightLine(line), terminal.columns)]);
  }
}

type FullOptions = Pick<Layout, 'name' | 'isFlat' | 'membersOnly'> & Pick<Request, 'narrow'>;

/** The full panel of a view. It waits for packages' declarations. */
export async function fullPanel({ terminal }: Display, view: View, { narrow, ...layout }: FullOptions): Promise<Panel> {
  const width = innerWidth(terminal);
  const report = await declaredReport(view, { limits: { ...PANEL_LIMITS, width }, narrow });
  return layOut(report, { ...layout, width, height: Infinity, isPlain: !terminal.hasColor });
}

export async function showFull(display: Display, subject: Subject, options: { all?: boolean } = {}): Promise<void> {
  await drawPanel(
    display.terminal,
    await fullPanel(display, viewFor(display, subject.value, options), { name: subject.name }),
  );
}

export async function showJson(display: Display, subject: Subject, options: { all?: boolean } = {}): Promise<void> {
  const report = await declaredReport(viewFor(display, subject.value, options), { limits: FULL_LIMITS });
  // JSON leaves these controls as they are, and a terminal would obey them.
  const json = JSON.stringify(report, null, 2).replace(
    /[\x7f-\x9f]/g,
    (code) => `\\u00${code.charCodeAt(0).toString(16)}`,
  );
  display.terminal.output.write(`${json}\n`);
}
