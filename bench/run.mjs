// npm run bench -- [--markdown] [name…] runs every benchmark in this folder, or those named.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import '../scripts/prepare.mjs';
import { markdownTable, passes, plainTable } from './support/table.mjs';

const available = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.slice(0, -'.mjs'.length));

/** Each benchmark gets a process of its own, so that none inherits another's heap. */
async function resultsOf(name) {
  const child = fork(new URL('support/child.mjs', import.meta.url), [name], { execArgv: ['--expose-gc'] });
  let results;
  child.on('message', (message) => {
    results = message;
  });
  await once(child, 'close');
  return results;
}

const { values, positionals } = parseArgs({ options: { markdown: { type: 'boolean' } }, allowPositionals: true });
const unknown = positionals.find((name) => !available.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${available.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${process.platform} ${process.arch}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of positionals.length > 0 ? positionals : available) {
  console.log(values.markdown ? `\n### ${name}\n` : `\n${name}`);
  const results = await resultsOf(name);
  if (results) console.log(values.markdown ? markdownTable(results) : plainTable(results));
  else console.error(`bench/${name}.mjs failed.`);
  if (!results?.every(passes)) process.exitCode = 1;
}
