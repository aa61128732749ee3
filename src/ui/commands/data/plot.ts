import { existsSync } from 'node:fs';
import type { Chart, ChartRequest } from '../../../protocol/statistics.js';
import { Refusal } from '../../../protocol/steps.js';
import { replaceFile } from '../../../replace-file.js';
import { expandHome } from '../../../text/path.js';
import { span } from '../../../text/row.js';
import { chartRows } from '../../chart/text.js';
import { drawPanel, innerWidth } from '../../panel/draw.js';
import { FRAME } from '../../panel/panel.js';
import { preferencesOf } from '../../settings/settings.js';
import type { Call, Command } from '../command.js';

const WIDEST = 120;
const WIDTH_OFF_A_TERMINAL = 80;
/** The command's own line, and the next prompt. */
const PROMPT_ROWS = 2;
/** The heading above the bars, and the statistics or notes below them. */
const ROWS_BESIDE_BARS = 3;
const MOST_BARS = 30;

function requestIn({ hist, scatter, x, y }: Call['options'], rows: number): ChartRequest {
  if (hist && scatter) throw new Refusal('Choose --hist or --scatter, not both.');
  return {
    kind: hist ? 'histogram' : scatter ? 'scatter' : 'line',
    x: x as string | undefined,
    y: y as string | undefined,
    mostBars: Math.min(MOST_BARS, rows - ROWS_BESIDE_BARS),
  };
}

async function writePicture(chart: Chart, file: string, replaces: boolean): Promise<void> {
  const svg = (await import('../../chart/svg.js')).svgOf(chart);
  if (!replaces && existsSync(expandHome(file))) throw new Refusal(`${file} exists. --force replaces it.`);
  try {
    replaceFile(expandHome(file), svg);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Refusal(`${file} cannot be written (${code === 'ENOENT' ? 'no such folder' : code})`);
  }
}

export const plot: Command = {
  name: 'plot',
  usage: '[X,] [Y, …]',
  summary: 'Draw lists or a table as lines, points, bars or a histogram',
  help:
    'One list is drawn by index, and further ones against the first. A table gives its columns of numbers.\n' +
    'X may be dates. When it is other text, each value gets a bar with the sum of its Y, or with its count.\n' +
    'null, undefined, NaN, infinities and holes count as missing.',
  example: ':plot sales --x date --y units,price',
  takes: 'expression',
  options: [
    { name: 'x', value: 'COLUMN', help: "The table's column to draw against" },
    { name: 'y', value: 'COLUMNS', help: 'The columns to draw, with commas between them' },
    { name: 'scatter', help: 'Draw points, and not lines' },
    { name: 'hist', help: 'Draw a histogram' },
    { name: 'out', value: 'FILE.svg', help: 'Also write the chart as a picture' },
    { name: 'force', help: 'Let --out replace a file' },
  ],
  async run({ terminal, settings, agent, text, options, subject, runCode }) {
    const out = options.out as string | undefined;
    if (out !== undefined && !/\.svg$/i.test(out))
      throw new Refusal(`--out writes SVG, so name the file ${out.replace(/(\.\w+)?$/, '.svg')}`);
    const columns = terminal.isTerminal ? Math.min(WIDEST, innerWidth(terminal)) : WIDTH_OFF_A_TERMINAL;
    const rows = terminal.rows - FRAME.rows - PROMPT_ROWS - (out ? 1 : 0);
    const request = requestIn(options, rows);
    if (text === '') await subject();
    const chart = await runCode(() => agent.columns.chart(text, request));
    const title = [span(chart.title, 'strong'), span(`${chart.title.includes(': ') ? ',' : ':'} ${chart.subtitle}`)];
    await drawPanel(terminal, {
      title,
      rows: chartRows(chart, { columns, rows, digits: preferencesOf(settings).digits }),
    });
    if (out === undefined) return;
    await writePicture(chart, out, options.force === true);
    terminal.write([[span(`Wrote ${out}`, 'dim')]]);
  },
};
