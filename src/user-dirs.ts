import { isAbsolute, join } from 'node:path';
import { requireNow } from './host.js';

const PLACES = {
  state: { xdg: 'XDG_STATE_HOME', windows: 'LOCALAPPDATA', underHome: ['.local', 'state'] },
  config: { xdg: 'XDG_CONFIG_HOME', windows: 'APPDATA', underHome: ['.config'] },
  cache: { xdg: 'XDG_CACHE_HOME', windows: 'LOCALAPPDATA', underHome: ['.cache'] },
};

/** node:os would read the same variable first, and takes a millisecond to load. */
function homeDirectory(): string {
  const named = process.env[process.platform === 'win32' ? 'USERPROFILE' : 'HOME'];
  return named || (requireNow('node:os') as typeof import('node:os')).homedir();
}

/** objscope's folder for one kind of file. It may not exist yet. */
export function userDirectory(kind: keyof typeof PLACES): string {
  const { xdg, windows, underHome } = PLACES[kind];
  const chosen = process.env[xdg];
  if (chosen && isAbsolute(chosen)) return join(chosen, 'objscope');
  const appData = process.platform === 'win32' ? process.env[windows] : undefined;
  return appData ? join(appData, 'objscope', kind) : join(homeDirectory(), ...underHome, 'objscope');
}
