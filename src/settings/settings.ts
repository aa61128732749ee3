import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { userDirectory } from '../user-dirs.js';

/** The first choice of each is its default. */
export const SETTINGS = {
  display: { choices: ['panel', 'line'], help: 'Show an object as a panel, or on one line' },
  semicolon: { choices: ['on', 'off'], help: 'A trailing ; hides the value' },
  private: { choices: ['on', 'off'], help: 'Show #private members' },
} as const;

export type SettingName = keyof typeof SETTINGS;
export type Settings = { -readonly [Name in SettingName]: (typeof SETTINGS)[Name]['choices'][number] };

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

const VERSION = 1;

export function settingsFile(): string {
  return join(userDirectory('config'), 'settings.json');
}

export function choicesOf(name: SettingName): readonly string[] {
  return SETTINGS[name].choices;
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
  const isValid = (name: SettingName): boolean => choicesOf(name).includes(stored[name] as string);
  const wrong = SETTING_NAMES.filter((name) => name in stored && !isValid(name));
  if (wrong.length > 0) warn(`Using the default for ${wrong.join(' and ')}, since ${file} has no valid choice for it`);
  const entries = SETTING_NAMES.map((name) => [name, isValid(name) ? stored[name] : choicesOf(name)[0]]);
  return Object.fromEntries(entries) as Settings;
}

/** Changes one setting in the file and keeps the rest. Throws, and leaves the file alone, when it is damaged. */
export function storeSetting(name: SettingName, choice: string): void {
  const link = settingsFile();
  const file = existsSync(link) ? realpathSync(link) : link;
  const stored = { version: VERSION, ...readStored(file), [name]: choice };
  const draft = `${file}.${process.pid}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, `${JSON.stringify(stored, null, 2)}\n`);
  renameSync(draft, file);
}
