import { Box, renderToString, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Terminal } from '../terminal/terminal.js';
import { type Fitted, SIDE } from './edges.js';
import { inkReady } from './ink.js';

const NO_EDGES = { top: '', bottom: '', topLeft: '', topRight: '', bottomLeft: '', bottomRight: '' };

function Frame({ terminal, width, top, rows, bottom }: Fitted & { terminal: Terminal }): ReactElement {
  const side = terminal.paint([SIDE]);
  return (
    <Box flexDirection="column" width={width}>
      <Text>{terminal.paint(top)}</Text>
      {rows.length > 0 && (
        <Box borderStyle={{ ...NO_EDGES, left: side, right: side }} borderTop={false} borderBottom={false} paddingX={1}>
          <Text>{rows.map((row) => terminal.paint(row) || ' ').join('\n')}</Text>
        </Box>
      )}
      <Text>{terminal.paint(bottom)}</Text>
    </Box>
  );
}

export async function framed(terminal: Terminal, fitted: Fitted): Promise<string> {
  await inkReady();
  return renderToString(<Frame terminal={terminal} {...fitted} />, { columns: fitted.width });
}
