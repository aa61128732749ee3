import type { Command } from '../command.js';

export const plot: Command = {
  name: 'plot',
  usage: '[EXPR]',
  summary: 'Draw numbers as a line chart or a histogram',
  help: 'It takes an array, typed array, Set or Map. null, undefined, NaN, infinities and holes count as missing.',
  example: ':plot --hist sales.map((row) => row.price)',
  takes: 'expression',
  options: [{ name: 'hist', help: 'Draw a histogram' }],
  run: async (call) => (await import('./run/plot.js')).showChart(call),
};
