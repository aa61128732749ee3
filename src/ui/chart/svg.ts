import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TitleComponent } from 'echarts/components';
import { type EChartsCoreOption, init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Chart, PointChart } from '../../protocol/statistics.js';
import { escapeControls } from '../../text/escape.js';

// The entry of a bundle of its own, since ECharts is larger than all the rest of the UI.

const SIZE = { width: 800, height: 500 };
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', 'emptyCircle', 'emptyRect'];
const DASHES = ['solid', [8, 4], [2, 3], [10, 3, 2, 3], [14, 6], [2, 8]];
/** A line with more points than this has no symbol on each. */
const MOST_SYMBOLS = 60;
const NAMED_AXIS = { nameLocation: 'middle', nameGap: 32 };

use([BarChart, LineChart, ScatterChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);

/** XML has no place for most control codes. ECharts escapes the markup. */
const text = escapeControls;

function pointOption({ kind, x, series, length }: PointChart): EChartsCoreOption {
  const range = x ? { scale: true } : { max: Math.max(1, length - 1), minInterval: 1 };
  return {
    xAxis: { type: x?.isDate ? 'time' : 'value', name: text(x?.name ?? 'index'), ...range, ...NAMED_AXIS },
    yAxis: { type: 'value', scale: true, name: series.length === 1 ? text(series[0]?.name ?? '') : '', ...NAMED_AXIS },
    series: series.map(({ name, points }, index) => ({
      type: kind,
      name: text(name),
      data: points.map((point) => point ?? ['-', '-']),
      symbol: SYMBOLS[index],
      symbolSize: points.length > 1000 ? 3 : 6,
      showSymbol: points.length <= MOST_SYMBOLS,
      lineStyle: { type: DASHES[index], width: 1.5 },
      progressive: 0,
    })),
  };
}

function optionOf(chart: Chart): EChartsCoreOption {
  if (chart.kind !== 'bars') return pointOption(chart);
  const { labels, series } = chart;
  return {
    xAxis: { type: 'value', name: series.length === 1 ? text(series[0]?.name ?? '') : '', ...NAMED_AXIS },
    yAxis: {
      type: 'category',
      inverse: true,
      data: labels.map(text),
      axisLabel: { interval: 0, width: 220, overflow: 'truncate' },
    },
    series: series.map(({ name, values }) => ({
      type: 'bar',
      name: text(name),
      data: values,
      label: { show: series.length > 1, position: 'right', formatter: '{a}' },
    })),
  };
}

export function svgOf(chart: Chart): string {
  const picture = init(null, undefined, { renderer: 'svg', ssr: true, ...SIZE });
  try {
    picture.setOption({
      animation: false,
      useUTC: true,
      backgroundColor: '#fff',
      title: { text: text(chart.title), subtext: text([chart.subtitle, ...chart.notes].join(' · ')), left: 'center' },
      legend: { show: chart.series.length > 1, bottom: 8, itemGap: 24 },
      // With no fonts at hand the labels' widths are guessed, so they get room to spare.
      grid: { top: 80, bottom: 80, left: 70, right: 50, outerBounds: { left: 40, right: 10, top: 0, bottom: 0 } },
      ...optionOf(chart),
    });
    return picture.renderToSVGString();
  } finally {
    picture.dispose();
  }
}
