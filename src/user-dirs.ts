import { devNull, homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

const FOLDERS = {
  state: { xdg: 'XDG_STATE_HOME', windows: 'LOCALAPPDATA', underHome: ['.local', 'state'] },
  config: { xdg: 'XDG_CONFIG_HOME', windows: 'APPDATA', underHome: ['.config'] },
  cache: { xdg: 'XDG_CACHE_HOME', windows: 'LOCALAPPDATA', underHome: ['.cache'] },
};

/** A user may have none, as in many containers. Then this is a place where nothing is found and nothing can be stored. */
function homeFolder(): string {
  try {
    const home = homedir();
    if (isAbsolute(home)) return home;
  } catch {
    // HOME is not set, and the system does not know the user.
  }
  return join(devNull, 'no-home-folder');
}

/** objscope's folder for one kind of file. It may not exist yet. */
export function userDirectory(kind: keyof typeof FOLDERS): string {
  const { xdg, windows, underHome } = FOLDERS[kind];
  const chosen = process.env[xdg];
  if (chosen && isAbsolute(chosen)) return join(chosen, 'objscope');
  const appData = process.platform === 'win32' ? process.env[windows] : undefined;
  return appData ? join(appData, 'objscope', kind) : join(homeFolder(), ...underHome, 'objscope');
}
