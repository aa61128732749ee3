import { Box, type BoxProps, renderToString, Text } from 'ink';
import { createContext, type ReactElement, useContext } from 'react';
import { glyphs, type Row } from '../../text/row.js';
import { spaces, truncate, widthOf } from '../../text/width.js';
import type { Terminal } from '../terminal/terminal.js';
import { edgeWidth, FRAME, type Panel } from './panel.js';

/** The terminal that is drawn on, which decides about colour and line characters. */
export const TerminalContext = createContext<Terminal>(undefined as never);

/** Styled rows, one a line, each cut to the width. */
export function Lines({ rows, width }: { rows: Row[]; width: number }): ReactElement {
  const terminal = useContext(TerminalContext);
  return <Text>{rows.map((row) => terminal.paint(truncate(row, width)) || ' ').join('\n')}</Text>;
}

function Bordered(props: BoxProps & { children?: ReactElement }): ReactElement {
  const { hasColor, hasUnicode } = useContext(TerminalContext);
  return <Box borderStyle={hasUnicode ? 'round' : 'classic'} borderDimColor={hasColor} flexGrow={1} {...props} />;
}

interface EdgeProps {
  corners: string;
  left?: Row;
  /** Left out when there is no room for both. */
  right?: Row;
  width: number;
}

/** The top or the bottom of a frame. ink's own borders cannot hold text. */
function Edge({ corners: [first = '', last = ''], left = [], right = [], width }: EdgeProps): ReactElement {
  const inset = (row: Row): Row => (widthOf(row) > 0 ? [spaces(1), ...truncate(row, width - 6), spaces(1)] : []);
  const start = [glyphs(`${first}─`), ...inset(left)];
  const hasRoom = widthOf(left) === 0 || widthOf(start) + widthOf(right) + 5 <= width;
  return (
    <Box>
      <Lines rows={[start]} width={width} />
      <Bordered borderBottom={false} borderLeft={false} borderRight={false} />
      <Lines rows={[[...inset(hasRoom ? right : []), glyphs(`─${last}`)]]} width={width} />
    </Box>
  );
}

interface FrameProps extends Panel {
  /** Stands at the right end of the bottom edge. */
  status?: Row;
  width: number;
  /** By default, what the rows need. */
  height?: number;
}

/** A panel at the prompt, or a pane of the explorer. */
export function Frame({ title, corner, rows, footer, status, width, height }: FrameProps): ReactElement {
  return (
    <Box flexDirection="column" width={width} height={height}>
      <Edge corners="╭╮" left={title} right={corner} width={width} />
      <Bordered borderTop={false} borderBottom={false} paddingX={1}>
        <Lines rows={rows} width={width - FRAME.columns} />
      </Bordered>
      <Edge corners="╰╯" left={footer} right={status} width={width} />
    </Box>
  );
}

/** A panel in a frame that is as wide as its content, up to the terminal's width. */
export function renderPanel(terminal: Terminal, panel: Panel): string {
  const content = panel.rows.reduce((widest, row) => Math.max(widest, widthOf(row)), edgeWidth(panel));
  const width = Math.min(terminal.columns, content + FRAME.columns);
  return renderToString(
    <TerminalContext value={terminal}>
      <Frame {...panel} width={width} />
    </TerminalContext>,
    { columns: width },
  );
}
