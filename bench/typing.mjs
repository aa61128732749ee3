import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../scripts/root.mjs';

import { median, percentile, repeat } from './support/statistics.mjs';
import { atPrompt, executable, PROMPT } from './support/terminal.mjs';

const CLEAR_LINE = '\x15';
const SETUP = `process.chdir(${JSON.stringify(root)}); const { default: axios } = await import('axios');\r`;
/** Each call differs, so that no answer can come from an earlier one. */
const KEYS = {
  'fs.mkdirSync': [(round) => `fs.mkdirSync('${round}', { rec`, /(?<!rec)ursive/],
  'child_process.spawn': [(round) => `child_process.spawn('${round}', [], { det`, /ached/],
  'axios.get': [(round) => `axios.get('${round}', { maxRed`, /irects/],
};

/** Tab follows the text at once, before a hint has asked the same question. */
async function tabAfter(terminal, text, rest) {
  await terminal.type(CLEAR_LINE + text, new RegExp(`${text.slice(-4)}$`));
  const time = await terminal.type('\t', rest);
  await sleep(300);
  return time;
}

/** The echoes of keys typed from the Tab that starts the service until the hint no longer says that it is loading. */
function echoesWhileLoading() {
  return atPrompt([executable], async (terminal) => {
    await sleep(1000);
    await terminal.type("fs.mkdirSync('a', { mode: 1, ", /1, /);
    await terminal.type('\t', /loading types/);
    const times = [];
    do {
      times.push(await terminal.type(' ', / /));
      await sleep(60);
    } while (!/recursive\?: boolean {2}\w/.test(terminal.text) && times.length < 300);
    return times;
  });
}

export default async function benchmark() {
  const results = [];
  const add = (name, ours, limit, unit = 'ms') => results.push({ name, ours, limit, unit });
  await atPrompt([executable], async (terminal) => {
    await terminal.type(SETUP, PROMPT);
    const memory = () => terminal.numberFrom('process.memoryUsage.rss() / 1e6');
    const before = await memory();
    const [[firstText, firstRest]] = Object.values(KEYS);
    add('Tab to an option key, the first of a session', await tabAfter(terminal, firstText('cold'), firstRest));
    for (const [name, [text, rest]] of Object.entries(KEYS)) {
      const [, ...warm] = await repeat(12, (round) => tabAfter(terminal, text(round), rest));
      add(`Tab to an option key of ${name}, warm`, median(warm), 100);
    }
    await terminal.type(CLEAR_LINE, /> /);
    add('memory that the language service adds', (await memory()) - before, undefined, 'MB');
    await sleep(65_000);
    add('of that, still held after a minute of idling', (await memory()) - before, undefined, 'MB');
  });
  add(
    'echo of a key while types load, 99th percentile',
    percentile((await repeat(5, echoesWhileLoading)).flat(), 0.99),
    16,
  );
  return results;
}
