import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeHome, root } from '../support/home.js';
import { runNode } from '../support/run.js';

const ALLOWED = {
  'src/panel/down.ts': "import '../text/row.js';",
  'src/commands/code/own-layer.ts': "import '../command.js';",
  'src/engine/session.ts': "import 'node:inspector';",
};
const REFUSED = {
  'src/text/up.ts': "import '../panel/draw.js';",
  'src/describe/viewers/late.ts': "import('../../repl/prompt.js');",
  'src/host.ts': "export * from './text/row.js';",
  'src/debug/inspector.ts': "requireNow('node:inspector');",
};

test('the linter refuses imports that run up the layers, and the inspector outside the engine', async () => {
  const config = {
    'biome.json': '{ "plugins": ["./layers.grit"] }',
    'layers.grit': readFileSync(join(root, 'layers.grit')),
  };
  const home = makeHome({ ...config, ...ALLOWED, ...REFUSED });
  const biome = join(root, 'node_modules', '@biomejs', 'biome', 'bin', 'biome');
  const { stdout } = await runNode([biome, 'lint', '--reporter=github', 'src'], { home });
  const refused = [...stdout.replaceAll('\\', '/').matchAll(/title=plugin,file=.*?(src\/[^,]+)/g)].map(
    ([, file]) => file,
  );
  expect(refused.sort()).toEqual(Object.keys(REFUSED).sort());
});
