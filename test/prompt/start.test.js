import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openPrompt } from '../support/screen.js';

// The bundler wraps each module in a function named after its file, so coverage tells which of them have run.
const PROBE = `
  const session = new (require('node:inspector').Session)();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true });
  require('node:repl');
  const nodesOwn = new Set(process.moduleLoadList);
  const { write } = process.stdout;
  process.stdout.write = function (text, ...rest) {
    if (text === '> ') {
      delete process.stdout.write;
      session.post('Profiler.takePreciseCoverage', (_, { result }) => {
        const ran = result.flatMap(({ functions }) => functions).filter(({ ranges }) => ranges[0].count > 0);
        const ours = ran.map(({ functionName }) => functionName).filter((name) => /^src\\/|node_modules\\//.test(name));
        const bundles = result.flatMap(({ url }) => /\\w+(?=\\.bundle\\.js$)/.exec(url) ?? []);
        const nodes = process.moduleLoadList.filter((name) => !nodesOwn.has(name));
        require('node:fs').writeFileSync('loaded.json', JSON.stringify({ bundles, ours, nodes }));
      });
    }
    return write.call(this, text, ...rest);
  };`;

test('only the line editor and its settings load before the prompt', async () => {
  const { home } = await openPrompt({ nodeArgs: ['--require', './probe.cjs'], files: { 'probe.cjs': PROBE } });
  const { bundles, ours, nodes } = JSON.parse(readFileSync(join(home, 'loaded.json'), 'utf8'));
  expect(bundles).toEqual(['core']);
  const places = ours.map(
    (file) => (/node_modules\/([^/]+)/.exec(file) ?? /^src\/(agent\/.*|ui\/\w+|[^/]+)/.exec(file))[1],
  );
  expect([...new Set(places)].sort()).toEqual(
    'chalk cli.ts compat host.ts launch replace-file.ts text ui/repl ui/settings ui/terminal user-dirs.ts'.split(' '),
  );
  expect(
    nodes.filter((name) => /^NativeModule (crypto|child_process|worker_threads|http|zlib|v8)$/.test(name)),
  ).toEqual([]);
});
