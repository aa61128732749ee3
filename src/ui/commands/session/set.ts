import { Refusal } from '../../../protocol/steps.js';
import { alignColumns } from '../../../text/columns.js';
import { nearest } from '../../../text/nearest.js';
import { type Row, span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import {
  isValidSetting,
  parseSetting,
  preferencesOf,
  SETTING_NAMES,
  SETTINGS,
  type SettingName,
  settingsFile,
  storeSetting,
} from '../../settings/settings.js';
import type { Call, Command } from '../command.js';

function isSetting(name: string | undefined): name is SettingName {
  return SETTING_NAMES.includes(name as SettingName);
}

function list({ terminal, settings }: Call, names: SettingName[]): void {
  const cells = names.map((name): Row[] => {
    const { choices, help } = SETTINGS[name];
    const now = [settings[name]].flat().join(' ') || 'none';
    const others = choices.filter((choice) => choice !== now).join(', ');
    return [[span(name, 'keyword')], [span(now, 'strong')], [span(`(or ${others})`, 'dim')], [span(help)]];
  });
  terminal.write(alignColumns(cells).flatMap((row) => wrap(row, terminal.columns, 2)));
}

export async function changeSetting(
  { terminal, settings, agent }: Call,
  name: SettingName,
  value: unknown,
): Promise<void> {
  if (!isValidSetting(name, value)) {
    const { choices, help } = SETTINGS[name];
    const wanted = `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
    throw new Refusal(`${name} is ${wanted}, not ${value}.${SETTINGS[name].accepts ? ` ${help}.` : ''}`);
  }
  Object.assign(settings, { [name]: value });
  try {
    storeSetting(name, value);
  } catch (error) {
    const cause = `${settingsFile()} is left as it is: ${(error as Error).message}`;
    terminal.writeError([[span(`Warning: this lasts only until you leave. ${cause}`, 'warning')]]);
  }
  await agent.evaluation.configure(preferencesOf(settings));
}

export const set: Command = {
  name: 'set',
  usage: '[NAME [CHOICE]]',
  summary: 'List the settings, or change one and store it',
  help: SETTING_NAMES.map((name) => `\`${name} ${SETTINGS[name].choices.join('|')}\`: ${SETTINGS[name].help}.`).join(
    '\n',
  ),
  example: ':set display line',
  takes: 'words',
  complete([name, choice]) {
    if (name === undefined) return SETTING_NAMES;
    return isSetting(name) && !choice ? SETTINGS[name].choices.filter((word) => /^[a-z]/.test(word)) : [];
  },
  async run(call) {
    const { text } = call;
    if (text === '') return list(call, SETTING_NAMES);
    const [name = '', ...choice] = text.split(/[\s=]+/);
    if (!isSetting(name)) {
      const meant = nearest(name, SETTING_NAMES);
      const advice = meant ? `Did you mean ${meant}?` : `The settings are ${SETTING_NAMES.join(', ')}.`;
      throw new Refusal(`There is no setting ${name}. ${advice}`);
    }
    if (choice.length > 0) await changeSetting(call, name, parseSetting(name, choice.join(' ')));
    list(call, [name]);
  },
};
