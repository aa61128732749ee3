import { requireNow } from '../host.js';

/** These have Node do something else with a script than run it, and the script would be objscope itself. */
const OTHER_MODES = /^(-c|--(check|test|run|watch|watch-path|input-type|build-snapshot|prof-process))$/;

/**
 * The flag of Node's that `args` starts with, and its value if that is the next argument. Otherwise, what is wrong.
 * Node is asked, since it lists neither all its flags nor which of them take a value.
 */
export function takeNodeFlag([flag = '', next]: string[]): string[] | string {
  const [name = ''] = flag.split('=');
  if (OTHER_MODES.test(name)) return `Node's ${name} does not work with a prompt`;
  let taken = [flag];
  let complaint = complaintAbout(taken);
  if (complaint?.endsWith('requires an argument')) {
    if (next === undefined || flag !== name) return `${name} needs a value`;
    taken = [flag, next];
    complaint = complaintAbout(taken);
  }
  // A flag that needs another is judged when Node starts with them all.
  const namesAnother = complaint?.match(/(?<= )--[\w-]+/g)?.some((other) => other !== name);
  if (complaint === undefined || namesAnother) return taken;
  return complaint.startsWith('bad option') || complaint === '' ? `unknown flag ${name}` : complaint;
}

/** Node checks its flags before it prints its version, and then starts no JavaScript. */
function complaintAbout(flags: string[]): string | undefined {
  const { spawnSync } = requireNow('node:child_process') as typeof import('node:child_process');
  try {
    const { status, stderr } = spawnSync(process.execPath, ['--version', ...flags], { encoding: 'utf8' });
    return status === 0 ? undefined : stderr.trim().split(/\r?\n/)[0]?.replace(`${process.execPath}: `, '');
  } catch {
    return ''; // Under --permission, no process can be started.
  }
}
