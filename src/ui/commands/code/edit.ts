import { Refusal } from '../../../protocol/steps.js';
import { shortPath } from '../../../text/path.js';
import { openEditor } from '../../terminal/editor.js';
import type { Command } from '../command.js';

function whyNotOnDisk(file: string | undefined): string {
  if (file === undefined) return 'It was made at run time, in no file';
  return file.startsWith('node:') ? `It is in ${file}, which is built into Node` : `${shortPath(file)} is not on disk`;
}

export const edit: Command = {
  name: 'edit',
  usage: '[EXPR]',
  summary: 'Open the source of a function or a class in $VISUAL or $EDITOR',
  help: 'The running code does not change until :reload.',
  example: ':edit shapes.Circle',
  takes: 'expression',
  async run({ terminal, agent, text, subject, runCode }) {
    if (text === '') await subject();
    const { location, origin } = await runCode(() => agent.code.source(text));
    if (!location || origin !== 'disk') {
      const reason = origin === 'prompt' ? 'It was typed at the prompt, in no file' : whyNotOnDisk(location?.file);
      throw new Refusal(`${reason}. :source shows it.`);
    }
    await openEditor(terminal, location).catch(({ message }: Error) => {
      throw new Refusal(message);
    });
  },
};
