import { type Command, CommandError } from '../command.js';
import { currentPlace, enterFrame, numberIn } from './place.js';

export const frame: Command = {
  name: 'frame',
  usage: '[N]',
  summary: 'Go to frame N, or show the current frame again',
  help: "Shows the frame's source and locals. Typed code then sees its variables and its `this`.",
  example: ':frame 1',
  takes: 'words',
  async run({ session, text }) {
    const { stop, index: current } = await currentPlace(session);
    const index = numberIn(text) ?? current;
    const last = stop.frames.length - 1;
    if (index > last) throw new CommandError(`There is no frame ${index}. The outermost is ${last}.`);
    await enterFrame(session, { stop, index });
  },
};
