import { readFileSync } from 'node:fs';
import { builtFile } from '../host.js';

export function version(): string {
  return JSON.parse(readFileSync(builtFile('../package.json'), 'utf8')).version;
}
