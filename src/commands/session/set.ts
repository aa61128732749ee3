import {
  choicesOf,
  SETTING_NAMES,
  SETTINGS,
  type SettingName,
  settingsFile,
  storeSetting,
} from '../../settings/settings.js';
import { alignColumns } from '../../text/columns.js';
import { type Row, span } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import { type Command, CommandError, type Session } from '../command.js';
import { nearest } from '../lookup.js';

function isSetting(name: string | undefined): name is SettingName {
  return SETTING_NAMES.includes(name as SettingName);
}

function list({ terminal, settings }: Session, names: SettingName[]): void {
  const cells = names.map((name): Row[] => [
    [span(name, 'keyword')],
    [span(settings[name], 'strong')],
    [
      span(
        `(or ${choicesOf(name)
          .filter((choice) => choice !== settings[name])
          .join(', ')})`,
        'dim',
      ),
    ],
    [span(SETTINGS[name].help)],
  ]);
  terminal.write(alignColumns(cells).flatMap((row) => wrap(row, terminal.columns, 2)));
}

function change(session: Session, name: SettingName, choice: string): void {
  if (!choicesOf(name).includes(choice))
    throw new CommandError(`${name} is ${choicesOf(name).join(' or ')}, not ${choice}.`);
  Object.assign(session.settings, { [name]: choice });
  try {
    storeSetting(name, choice);
  } catch (error) {
    const cause = `${settingsFile()} is left as it is: ${(error as Error).message}`;
    session.terminal.writeError([[span(`Warning: this lasts only until you leave. ${cause}`, 'warning')]]);
  }
}

export const set: Command = {
  name: 'set',
  usage: '[NAME [CHOICE]]',
  summary: 'List the settings, or change one and store it',
  help: SETTING_NAMES.map((name) => `\`${name} ${choicesOf(name).join('|')}\`: ${SETTINGS[name].help}.`).join('\n'),
  example: ':set display line',
  takes: 'words',
  complete: ([name, choice]) =>
    name === undefined ? SETTING_NAMES : isSetting(name) && !choice ? [...choicesOf(name)] : [],
  run({ session, text }) {
    if (text === '') return list(session, SETTING_NAMES);
    const [name = '', ...choice] = text.split(/[\s=]+/);
    if (!isSetting(name)) {
      const meant = nearest(name, SETTING_NAMES);
      const advice = meant ? `Did you mean ${meant}?` : `The settings are ${SETTING_NAMES.join(', ')}.`;
      throw new CommandError(`There is no setting ${name}. ${advice}`);
    }
    if (choice.length > 0) change(session, name, choice.join(' '));
    list(session, [name]);
  },
};
