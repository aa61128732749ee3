import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeHome, root } from '../support/home.js';
import { runNode } from '../support/run.js';

const ALLOWED = {
  'src/ui/panel/shared.ts': "import '../../text/row.js'; import '../../protocol/agent.js';",
  'src/agent/describe/own-half.ts': "import '../inspector/reflect.js';",
  'src/agent/inspector/session.ts': "import 'node:inspector';",
  'src/launch/both.ts': "import '../agent/index.js'; import '../ui/repl/session.js';",
};
const REFUSED = {
  'src/ui/commands/live.ts': "import type { View } from '../../agent/describe/view.js';",
  'src/ui/repl/connects.ts': "import '../../connect/local.js';",
  'src/agent/describe/late.ts': "import('../../ui/panel/draw.js');",
  'src/agent/colours.ts': "import 'chalk';",
  'src/agent/compiler.ts': "import '../types/worker.js';",
  'src/protocol/up.ts': "export * from '../agent/index.js';",
  'src/agent/frames/inspector.ts': "requireNow('node:inspector');",
};

test('the linter refuses imports between the halves, and the inspector outside its folder', async () => {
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
