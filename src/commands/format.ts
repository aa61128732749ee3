import { describe, PANEL_LIMITS } from '../describe/index.js';
import type { FormatOptions } from '../options.js';
import { layOut } from '../panel/layout.js';
import { plainRows } from '../panel/panel.js';
import { paint } from '../terminal/palette.js';
import { truncate } from '../text/width.js';

/** The full panel as text, with no frame. */
export function format(value: unknown, options: FormatOptions = {}): string {
  const { name, width = Infinity, color = false } = options;
  const report = describe(value, options, { ...PANEL_LIMITS, width });
  const panel = layOut(report, { name, width, height: Infinity, isPlain: !color });
  return plainRows(panel)
    .map((row) => paint(truncate(row, width), color).trimEnd())
    .join('\n');
}
