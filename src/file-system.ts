import { requireNow } from './host.js';

const live = requireNow('node:fs') as typeof import('node:fs');

/** What the bundles get for node:fs: its functions as they were before the user could put a mock in their place. */
export const fileSystem = {
  __proto__: live,
  closeSync: live.closeSync,
  existsSync: live.existsSync,
  fstatSync: live.fstatSync,
  mkdirSync: live.mkdirSync,
  openSync: live.openSync,
  readFileSync: live.readFileSync,
  readSync: live.readSync,
  readdirSync: live.readdirSync,
  realpathSync: live.realpathSync,
  renameSync: live.renameSync,
  rmSync: live.rmSync,
  statSync: live.statSync,
  writeFileSync: live.writeFileSync,
  writeSync: live.writeSync,
};
