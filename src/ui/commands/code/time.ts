import { Refusal } from '../../../protocol/steps.js';
import type { Timing } from '../../../protocol/values.js';
import { countOf } from '../../../text/count.js';
import { glyphs, type Row, span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import type { Command } from '../command.js';

const UNITS = [
  ['s', 1e9],
  ['ms', 1e6],
  ['µs', 1e3],
] as const;

/** Below these many nanoseconds, the figure may not be the code's own. */
const SUSPECT = { anywhere: 2, inFrame: 10_000 };

function duration(nanoseconds: number): string {
  const rounded = Number(nanoseconds.toPrecision(3));
  const [unit, size] = UNITS.find(([, least]) => rounded >= least) ?? ['ns', 1];
  return `${Number((rounded / size).toPrecision(3))} ${unit}`;
}

function timingRow({ median, quartiles: [low, high], first, runs }: Timing): Row {
  if (runs === 1) return [span(duration(first), 'strong'), span(' in one run')];
  return [
    span(duration(median), 'strong'),
    span(` median of ${countOf(runs, 'run')}`),
    glyphs(` · middle half ${duration(low)} to ${duration(high)} · first ${duration(first)}`),
  ];
}

function doubtAbout({ median, isUnawaited }: Timing, isInFrame: boolean): string | undefined {
  if (isUnawaited) return 'It gives a promise, which was not waited for. Put await before it to time that too.';
  if (isInFrame && median < SUSPECT.inFrame) return 'In a frame, looking up each name is part of that time.';
  return median < SUSPECT.anywhere ? 'That is so quick that V8 may have worked the result out only once.' : undefined;
}

export const time: Command = {
  name: 'time',
  usage: 'EXPR',
  summary: 'Time some code, repeating it if it is quick',
  help:
    'The code runs again and again for about a second, side effects and all, and `_` is its last value. Code that ' +
    'awaits is waited for each time. It runs only once if that takes a second, if it ends in a declaration, whose ' +
    'variable is then kept, or if it gives a promise that it does not await. Very quick code is timed in batches, ' +
    "and the spread is then of the batches' means.",
  example: ':time JSON.stringify(process.versions)',
  takes: 'expression',
  takesStatements: true,
  options: [{ name: 'once', help: 'run it only once' }],
  changesVariables: true,
  async run({ terminal, agent, text, options, runCode, isReplayed = false }) {
    if (text === '') throw new Refusal(`Give some code to time, as in ${time.example}`);
    const timing = await runCode(() => agent.evaluation.time(text, options.once === true || isReplayed));
    if (isReplayed) return;
    const doubt = doubtAbout(timing, (await agent.evaluation.label()) !== undefined);
    const rows = [timingRow(timing), ...(doubt ? [[span(doubt, 'warning')]] : [])];
    terminal.write(rows.flatMap((row) => wrap(row, terminal.columns, 2)));
  },
};
