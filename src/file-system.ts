import { requireNow } from './host.js';

const live = requireNow('node:fs') as typeof import('node:fs');

/** What the bundles get for node:fs: its functions as they were before the user could put a mock in their place. */
export const fileSystem = {
  __proto__: live,
  accessSync: live.accessSync,
  close: live.close,
  closeSync: live.closeSync,
  existsSync: live.existsSync,
  fstatSync: live.fstatSync,
  mkdirSync: live.mkdirSync,
  open: live.open,
  openSync: live.openSync,
  read: live.read,
  readFileSync: live.readFileSync,
  readSync: live.readSync,
  readdirSync: live.readdirSync,
  realpathSync: live.realpathSync,
  renameSync: live.renameSync,
  rmSync: live.rmSync,
  stat: live.stat,
  statSync: live.statSync,
  writeFileSync: live.writeFileSync,
  writeSync: live.writeSync,
};
