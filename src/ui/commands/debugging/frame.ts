import { Refusal } from '../../../protocol/steps.js';
import { numberedSource } from '../../../text/highlight.js';
import { formatLocation } from '../../../text/path.js';
import { glyphs, span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import { frameRows, stackRows } from '../../panel/errors.js';
import type { Terminal } from '../../terminal/terminal.js';
import type { Call, Command } from '../command.js';
import { type Display, limited } from '../show.js';
import { showStop, writeCut } from './stop.js';

const WIDEST_LIST_MARGIN = 10;

/** Advice is for people, so it is left out off a terminal. */
export function showHint(terminal: Terminal, text: string): void {
  if (terminal.isTerminal) terminal.write(wrap([glyphs(text)], terminal.columns));
}

export async function showFrame({ terminal, agent }: Display, index: number, hasMargin = true): Promise<void> {
  const margin = hasMargin ? (terminal.rows < 20 ? 1 : 3) : 0;
  writeCut(
    terminal,
    frameRows(await agent.frames.frame(index, { margin, width: limited(terminal.columns) }), hasMargin),
  );
}

/** Undefined when the text is empty. */
function numberIn(text: string): number | undefined {
  if (text === '') return undefined;
  const digits = /^#?(\d+)$/.exec(text)?.[1];
  if (digits === undefined) throw new Refusal(`Expected a whole number, and got ${text}.`);
  return Number(digits);
}

async function enter(call: Call, index: number): Promise<void> {
  await call.agent.frames.enter(index);
  await (call.debugging?.stop ? showStop(call, call.debugging) : showFrame(call, index));
}

/** Moves towards the callers, or away from them, and stops at either end. */
async function move(call: Call, direction: 1 | -1): Promise<void> {
  const steps = direction * (numberIn(call.text) ?? 1);
  const { frames, current } = await call.agent.frames.stack();
  const target = Math.max(0, Math.min(frames.length - 1, current + steps));
  if (target === current && steps !== 0)
    throw new Refusal(`This is the ${steps > 0 ? 'outermost' : 'innermost'} frame.`);
  await enter(call, target);
}

export const frame: Command = {
  name: 'frame',
  usage: '[N]',
  summary: 'Go to frame N, or show the current frame again',
  help: "Shows the frame's source and locals. Typed code then sees its variables and its `this`.",
  example: ':frame 1',
  takes: 'words',
  async run(call) {
    const { current } = await call.agent.frames.stack();
    await enter(call, numberIn(call.text) ?? current);
  },
};

export const up: Command = {
  name: 'up',
  usage: '[N]',
  summary: 'Go to the calling frame, or N frames up',
  example: ':up',
  takes: 'words',
  run: (call) => move(call, 1),
};

export const down: Command = {
  name: 'down',
  usage: '[N]',
  summary: 'Go to the called frame, or N frames down',
  example: ':down',
  takes: 'words',
  run: (call) => move(call, -1),
};

export const frames: Command = {
  name: 'frames',
  usage: '',
  summary: 'List the stack, at a stop or after :debug',
  help: "The innermost frame comes first. Node's own frames are left out.",
  example: ':frames',
  takes: 'words',
  run: async ({ terminal, agent }) => writeCut(terminal, stackRows(await agent.frames.stack())),
};

export const list: Command = {
  name: 'list',
  usage: '[LINE]',
  summary: "Show the source around the frame's line, or around LINE",
  example: ':list 40',
  takes: 'words',
  async run({ terminal, agent, text }) {
    if (!/^([1-9]\d*)?$/.test(text)) throw new Refusal(`Expected a line number, and got ${text}.`);
    const { current } = await agent.frames.stack();
    const margin = Math.max(1, Math.min(WIDEST_LIST_MARGIN, Math.floor(terminal.rows / 2) - 2));
    const { location, source } = await agent.frames.frame(current, { margin, line: Number(text) || undefined });
    if (source.lines.length === 0)
      throw new Refusal(text ? `The file has no line ${text}.` : 'The source cannot be read.');
    const rows = numberedSource(source.lines, source.firstLine, location.line);
    writeCut(terminal, [[span(formatLocation(location), 'dim')], ...rows]);
  },
};
