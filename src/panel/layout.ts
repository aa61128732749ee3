import type { Omission, Report } from '../report.js';
import { formatCount } from '../text/count.js';
import { groupBy } from '../text/groups.js';
import { highlightLine } from '../text/highlight.js';
import { type Row, span, splitLines } from '../text/row.js';
import { truncate, wrap } from '../text/width.js';
import { entriesSection, fixedSection, tableSection } from './data-section.js';
import { cornerOf, titleOf } from './header.js';
import { attributeHeading, methodHeading } from './headings.js';
import { attributeSection, methodSection } from './list-section.js';
import { firstSentence } from './member-rows.js';
import { edgeWidth, type Panel } from './panel.js';
import { type Section, shareRows } from './section.js';
import { signatureRow } from './signature-row.js';

export interface Layout {
  /** What the value is called in the title. */
  name?: string;
  /** The room inside the frame. Infinity where there is no limit. */
  width: number;
  height: number;
  /** A brief panel gives a doc's first sentence, and the full one all of it. */
  isBrief?: boolean;
  /** What to type to see what is left out. */
  hint?: string;
  /** Lists members under one heading, as they come. */
  isFlat?: boolean;
  /** Leaves out the value's own signatures and text. */
  membersOnly?: boolean;
  /** The rows will be drawn without colour, so the members' code need not be highlighted. */
  isPlain?: boolean;
}

const ALWAYS = 100;

function unlisted(report: Report, section: Omission['section']): number {
  return report.omitted?.find((omission) => omission.section === section && omission.reason === 'limit')?.count ?? 0;
}

function callableSections({ signatures = [], doc }: Report, { width, isBrief }: Layout): Section[] {
  const rows = signatures.flatMap((signature) =>
    isBrief ? [signatureRow(signature, width)] : wrap(signatureRow(signature), width, 4),
  );
  const lines = doc ? (isBrief ? [firstSentence(doc)] : splitLines(doc.trim())) : [];
  const docRows = lines.flatMap((line) => wrap([span(line.replaceAll('\t', '  '), 'dim')], width));
  return [fixedSection(rows, 6), fixedSection(docRows, 5)];
}

function textSection(report: Report, { width }: Layout): Section {
  const { kind, text, summary } = report;
  if (!text) return fixedSection(kind === 'primitive' ? [highlightLine(summary)] : [], ALWAYS);
  const rows = text.flatMap((line): Row[] => {
    if (kind === 'bytes') return [[span(line)]];
    if (kind !== 'error')
      return wrap([span(line.replaceAll('\t', '  '), kind === 'primitive' ? 'string' : 'strong')], width);
    return line.startsWith('    ') ? [[span(line, 'dim')]] : wrap([span(line, 'error')], width, 2);
  });
  return fixedSection(rows, 8, unlisted(report, 'text'));
}

function dataSections({ kind, table, entries }: Report, { width }: Layout): Section[] {
  if (table) return [tableSection(table, width)];
  return entries && kind !== 'bytes' ? [entriesSection(entries.items, entries.total, width)] : [];
}

function memberSections(report: Report, { isFlat, width, isPlain = false }: Layout): Section[] {
  const attributeGroups = groupBy(report.attributes, (attribute) =>
    isFlat ? 'Attributes' : attributeHeading(attribute),
  );
  const methodGroups = groupBy(report.methods, (method) => (isFlat ? 'Methods' : methodHeading(method, report)));
  const internals = groupBy(report.internals, () => 'Internals');
  const sections = [
    attributeSection(attributeGroups, unlisted(report, 'attributes'), 'attribute', isPlain),
    // A module or a class is looked at for what can be called.
    methodSection(
      methodGroups,
      unlisted(report, 'methods'),
      report.kind === 'module' || report.signatures ? 8 : 3,
      width,
      isPlain,
    ),
  ];
  const internal = attributeSection(internals, unlisted(report, 'internals'), 'internal', isPlain);
  // A promise's state is what it holds. A function's closure is a detail.
  return report.signatures || report.entries ? [...sections, internal] : [internal, ...sections];
}

function footerOf({ omitted = [] }: Report, hint: string | undefined, width: number): Row | undefined {
  const folded = omitted.filter(({ reason }) => reason === 'folded');
  const count = folded.reduce((sum, omission) => sum + omission.count, 0);
  const owners = [...new Set(folded.map(({ owner }) => owner))].join(', ');
  const more = count > 0 && `${formatCount(count)} more`;
  const choices = [[more && `${more} from ${owners}`, hint], [more, hint], [hint ?? more]];
  const texts = choices.map((parts) => parts.filter(Boolean).join(' · '));
  const text = texts.find((candidate) => candidate.length <= width - 2) ?? texts.at(-1);
  return text ? [span(text, 'dim')] : undefined;
}

export function noteRows(notes: string[], width: number): Row[] {
  return notes.flatMap((note) => wrap([span(`Note: ${note}`, 'warning')], width, 2));
}

/** A report as a panel that fits the room given. */
export function layOut(report: Report, layout: Layout): Panel {
  const sections = [
    ...(layout.membersOnly ? [] : [...callableSections(report, layout), textSection(report, layout)]),
    ...dataSections(report, layout),
    ...memberSections(report, layout),
    fixedSection(noteRows(report.notes, layout.width), 4),
  ];
  const edges = {
    title: titleOf(report, layout.name),
    corner: cornerOf(report),
    footer: footerOf(report, layout.hint, layout.width),
  };
  const needed = (): number => Math.max(edgeWidth(edges), ...sections.map((section) => section.width));
  const width = layout.width === Infinity ? Infinity : Math.min(layout.width, needed());
  const shares = shareRows(sections, layout.height);
  const rows = sections.flatMap((section, index) => section.rows(shares[index] ?? 0, width));
  const isEmpty = rows.length === 0 && layout.height > 0 && !layout.membersOnly;
  return { ...edges, rows: (isEmpty ? [[span('(empty)', 'dim')]] : rows).map((row) => truncate(row, width)) };
}
