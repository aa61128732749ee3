import { drawPanel, innerWidth } from '../../../panel/draw.js';
import { FRAME } from '../../../panel/panel.js';
import { formatCount } from '../../../text/count.js';
import { type Row, span } from '../../../text/row.js';
import { widthOf } from '../../../text/width.js';
import { histogram } from '../../../workspace/plot/histogram.js';
import { lineChart } from '../../../workspace/plot/line.js';
import { formatNumber } from '../../../workspace/plot/scale.js';
import { PlotError, type Summary, seriesOf, summaryOf } from '../../../workspace/plot/series.js';
import { type Call, CommandError } from '../../command.js';
import { withProgress } from './progress.js';

const WIDEST = 120;
const WIDTH_OFF_A_TERMINAL = 80;
/** The command's own line, and the next prompt. */
const PROMPT_ROWS = 2;

/** The statistics, in as many rows as they need. */
function summaryRows({ count, min, max, mean }: Summary, length: number, columns: number): Row[] {
  const facts = {
    count: formatCount(count),
    min: formatNumber(min),
    max: formatNumber(max),
    mean: formatNumber(mean),
    missing: formatCount(length - count),
  };
  const rows: Row[] = [];
  for (const [name, value] of Object.entries(facts)) {
    const fact = [span(`${name} `, 'dim'), span(value, 'number')];
    const last = rows.at(-1);
    if (last && widthOf(last) + 3 + widthOf(fact) <= columns) last.push(span('   '), ...fact);
    else rows.push(fact);
  }
  return rows;
}

export async function showChart(call: Call): Promise<void> {
  const { terminal } = call.session;
  const { value, name = '_' } = await call.subject();
  const columns = terminal.isTerminal ? Math.min(WIDEST, innerWidth(terminal)) : WIDTH_OFF_A_TERMINAL;
  const rows = await withProgress(call, async (breathe) => {
    try {
      const series = seriesOf(value, name, (share) => breathe(`Reading the numbers ${Math.floor(share * 100)}%`));
      const summary = await summaryOf(series);
      const below = summaryRows(summary, series.length, columns);
      const size = { columns, rows: terminal.rows - FRAME.rows - PROMPT_ROWS - below.length };
      return [...(await (call.options.hist ? histogram : lineChart)(series, summary, size)), ...below];
    } catch (error) {
      throw error instanceof PlotError ? new CommandError(error.message) : error;
    }
  });
  const what = name === '_' && call.text !== '' && call.text.length <= 40 ? call.text : name;
  const title = [span(what, 'strong'), span(call.options.hist ? ': histogram' : ': value by index')];
  await drawPanel(terminal, { title, rows });
}
