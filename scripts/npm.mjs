import { spawnSync } from 'node:child_process';

/** Runs npm to its end and returns spawnSync's result. */
export function npm(args, options) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith('npm-cli.js')) return spawnSync(process.execPath, [cli, ...args], options);
  if (process.platform !== 'win32') return spawnSync('npm', args, options);
  // On Windows npm is a batch file, which only a shell can start.
  return spawnSync(['npm', ...args.map((arg) => `"${arg}"`)].join(' '), { ...options, shell: true });
}
