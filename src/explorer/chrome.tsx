import { Box, renderToString, Text } from 'ink';
import type { ReactElement } from 'react';
import { type Row, type Span, span } from '../text/row.js';
import { spaces, truncate, widthOf } from '../text/width.js';
import { type Geometry, inside } from './geometry.js';
import type { Size } from './state.js';

// ink's cost grows with the characters it draws, and a scroll changes them all. So ink lays the window out once for
// each geometry, with a letter marking each line of each region, and a frame only fills those lines in.

const MARKS = {
  header: 'H',
  footer: 'F',
  main: 'M',
  mainTitle: 'N',
  mainFoot: 'O',
  detail: 'D',
  detailTitle: 'E',
  detailFoot: 'G',
};

type RegionName = keyof typeof MARKS;

/** The rows of each region. Those of a title or a foot stand in a pane's edge. */
export type Regions = Partial<Record<RegionName, Row[]>>;

interface Blank {
  region: RegionName;
  line: number;
  width: number;
}

type Template = (Span | Blank)[][];

function Region({ name, size }: { name: RegionName; size: Size }): ReactElement {
  return (
    <Box width={size.columns} height={size.rows} flexShrink={0}>
      <Text>{Array(size.rows).fill(MARKS[name]).join('\n')}</Text>
    </Box>
  );
}

function Edge({ name, columns, ends }: { name: RegionName; columns: number; ends: [string, string] }): ReactElement {
  return (
    <Box>
      <Text>{ends[0]}</Text>
      <Region name={name} size={{ columns: columns - 4, rows: 1 }} />
      <Text>{ends[1]}</Text>
    </Box>
  );
}

function Pane({ name, size, geometry }: { name: 'main' | 'detail'; size: Size; geometry: Geometry }): ReactElement {
  const body = <Region name={name} size={inside(geometry, size)} />;
  if (!geometry.isFramed) return body;
  return (
    <Box flexDirection="column" width={size.columns}>
      <Edge name={`${name}Title`} columns={size.columns} ends={['╭─', '─╮']} />
      <Box borderStyle="round" borderTop={false} borderBottom={false} paddingX={1}>
        {body}
      </Box>
      <Edge name={`${name}Foot`} columns={size.columns} ends={['╰─', '─╯']} />
    </Box>
  );
}

function Window({ geometry }: { geometry: Geometry }): ReactElement {
  const { size, direction, main, detail } = geometry;
  const bar = { columns: size.columns, rows: 1 };
  return (
    <Box flexDirection="column">
      {size.rows > 2 && <Region name="header" size={bar} />}
      <Box flexDirection={direction}>
        <Pane name="main" size={main} geometry={geometry} />
        {detail && <Pane name="detail" size={detail} geometry={geometry} />}
      </Box>
      {size.rows > 1 && <Region name="footer" size={bar} />}
    </Box>
  );
}

function templateOf(geometry: Geometry): Template {
  const { columns } = geometry.size;
  const regions = new Map(Object.entries(MARKS).map(([name, mark]) => [mark, { name: name as RegionName, lines: 0 }]));
  const pieceOf = (text: string): Span | Blank => {
    const region = regions.get(text.charAt(0));
    return region ? { region: region.name, line: region.lines++, width: text.length } : span(text, 'dim');
  };
  const lines = renderToString(<Window geometry={geometry} />, { columns }).split('\n');
  // A region runs from its letter to the next line drawn, less the padding before a side.
  return lines.map((line) => (line.padEnd(columns).match(/[A-Z](?: (?!│))*|[^A-Z]+/g) ?? []).map(pieceOf));
}

const MOST_TEMPLATES = 8;
const templates = new Map<string, Template>();

function fill({ region, line, width }: Blank, regions: Regions): Row {
  const row = truncate(regions[region]?.[line] ?? [], width);
  const rest = width - widthOf(row);
  if (region.endsWith('Title')) return [...row, span('─'.repeat(rest), 'dim')];
  return region.endsWith('Foot') ? [span('─'.repeat(rest), 'dim'), ...row] : [...row, spaces(rest)];
}

/** The whole window, with every row cut to its region. */
export function compose(geometry: Geometry, regions: Regions): Row[] {
  const key = JSON.stringify(geometry);
  const template = templates.get(key) ?? templateOf(geometry);
  if (templates.size >= MOST_TEMPLATES) templates.clear();
  templates.set(key, template);
  return template.map((pieces) => pieces.flatMap((piece) => ('region' in piece ? fill(piece, regions) : piece)));
}
