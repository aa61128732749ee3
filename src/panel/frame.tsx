import { Box, renderToString, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Terminal } from '../terminal/terminal.js';
import { type Row, span } from '../text/row.js';
import { truncate, widthOf } from '../text/width.js';
import { inkReady } from './ink.js';
import { edgeWidth, FRAME, type Panel } from './panel.js';

interface EdgeParts {
  corners: string;
  label?: Row;
  /** Left out when there is no room for both. */
  aside?: Row;
  width: number;
}

function edge({ corners, label = [], aside, width }: EdgeParts): Row {
  const inset = (row: Row): Row => (widthOf(row) > 0 ? [span('─ ', 'dim'), ...row, span(' ')] : []);
  const left = inset(truncate(label, width - 6));
  const fits = aside && widthOf(left) + widthOf(aside) + 6 <= width;
  const right = fits ? [span(' '), ...aside, span(' ─', 'dim')] : [];
  const rule = '─'.repeat(Math.max(0, width - 2 - widthOf(left) - widthOf(right)));
  return [span(corners.charAt(0), 'dim'), ...left, span(rule, 'dim'), ...right, span(corners.charAt(1), 'dim')];
}

interface FrameProps {
  terminal: Terminal;
  panel: Panel;
  width: number;
}

function Frame({ terminal, panel: { title, corner, rows, footer }, width }: FrameProps): ReactElement {
  const side = terminal.paint([span('│', 'dim')]);
  const border = {
    left: side,
    right: side,
    top: '',
    bottom: '',
    topLeft: '',
    topRight: '',
    bottomLeft: '',
    bottomRight: '',
  };
  const body = rows.map((row) => terminal.paint(truncate(row, width - FRAME.columns)) || ' ');
  return (
    <Box flexDirection="column" width={width}>
      <Text>{terminal.paint(edge({ corners: '╭╮', label: title, aside: corner, width }))}</Text>
      {rows.length > 0 && (
        <Box borderStyle={border} borderTop={false} borderBottom={false} paddingX={1}>
          <Text>{body.join('\n')}</Text>
        </Box>
      )}
      <Text>{terminal.paint(edge({ corners: '╰╯', label: footer, width }))}</Text>
    </Box>
  );
}

/** A panel in a frame that is as wide as its content, up to the terminal's width. */
export async function framed(terminal: Terminal, panel: Panel): Promise<string> {
  await inkReady();
  const content = panel.rows.reduce((widest, row) => Math.max(widest, widthOf(row)), edgeWidth(panel));
  const width = Math.min(terminal.columns, content + FRAME.columns);
  return renderToString(<Frame terminal={terminal} panel={panel} width={width} />, { columns: width });
}
