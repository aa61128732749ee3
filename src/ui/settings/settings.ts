import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Preferences } from '../../protocol/values.js';
import { replaceFile } from '../../replace-file.js';
import { userDirectory } from '../../user-dirs.js';

export interface Settings {
  display: 'auto' | 'panel' | 'line';
  digits: 'all' | number;
  semicolon: 'on' | 'off';
  private: 'on' | 'off';
  trusted: string[];
}

export type SettingName = keyof Settings;

interface Setting {
  /** The default first. One in capitals stands for what `accepts` takes. */
  choices: string[];
  help: string;
  /** The stored form of what the user typed, where that is not the text itself. */
  parse?(text: string): unknown;
  /** By default, one of the choices. */
  accepts?(value: unknown): boolean;
}

const PACKAGE_NAME = /^(@[\w.~-]+\/)?[\w.~-]+$/;

export const SETTINGS: Record<SettingName, Setting> = {
  display: {
    choices: ['auto', 'panel', 'line'],
    help: 'auto shows plain data that fits as a line',
  },
  digits: {
    choices: ['all', 'N'],
    help: 'Significant digits of fractions, 1 to 17',
    parse: (text) => (/^\d+$/.test(text) ? Number(text) : text),
    accepts: (value) => value === 'all' || (Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 17),
  },
  semicolon: { choices: ['on', 'off'], help: 'A trailing ; hides the value' },
  private: { choices: ['on', 'off'], help: 'Show #private members' },
  trusted: {
    choices: ['none', 'PACKAGES'],
    help: 'Their hooks and getters run with no guard',
    parse: (text) => (text === 'none' ? [] : text.split(/[\s,]+/)),
    accepts: (value) =>
      Array.isArray(value) && value.every((name) => typeof name === 'string' && PACKAGE_NAME.test(name)),
  },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

const VERSION = 1;

export function preferencesOf(settings: Settings): Preferences {
  const { digits, trusted } = settings;
  return { showsPrivate: settings.private === 'on', digits: digits === 'all' ? undefined : digits, trusted };
}

export function settingsFile(): string {
  return join(userDirectory('config'), 'settings.json');
}

export function parseSetting(name: SettingName, text: string): unknown {
  return SETTINGS[name].parse?.(text) ?? text;
}

export function isValidSetting(name: SettingName, value: unknown): boolean {
  const { choices, accepts } = SETTINGS[name];
  return accepts ? accepts(value) : choices.includes(value as string);
}

/** Everything in the file, with what a later release may have added. Throws when it is damaged. */
function readStored(file: string): Record<string, unknown> {
  const text = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  const stored = text === '' ? {} : JSON.parse(text);
  if (typeof stored !== 'object' || stored === null || Array.isArray(stored)) throw new Error('not a JSON object');
  if ((stored.version ?? VERSION) !== VERSION) throw new Error(`unknown version ${JSON.stringify(stored.version)}`);
  return stored;
}

/** The stored settings over the defaults. `warn` is called at most once. */
export function loadSettings(warn: (message: string) => void): Settings {
  const file = settingsFile();
  let stored: Record<string, unknown> = {};
  try {
    stored = readStored(file);
  } catch (error) {
    warn(`Using the default settings, since ${file} cannot be read: ${(error as Error).message}`);
  }
  const isValid = (name: SettingName): boolean => isValidSetting(name, stored[name]);
  const wrong = SETTING_NAMES.filter((name) => name in stored && !isValid(name));
  if (wrong.length > 0) warn(`Using the default for ${wrong.join(' and ')}, since ${file} has no valid choice for it`);
  const entries = SETTING_NAMES.map((name) => [
    name,
    isValid(name) ? stored[name] : parseSetting(name, SETTINGS[name].choices[0] as string),
  ]);
  return Object.fromEntries(entries) as Settings;
}

/** Changes one setting in the file and keeps the rest. Throws, and leaves the file alone, when it is damaged. */
export function storeSetting(name: SettingName, choice: unknown): void {
  const file = settingsFile();
  const stored = { version: VERSION, ...readStored(file), [name]: choice };
  mkdirSync(dirname(file), { recursive: true });
  replaceFile(file, `${JSON.stringify(stored, null, 2)}\n`);
}
