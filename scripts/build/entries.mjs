import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from '../root.mjs';

const require = createRequire(import.meta.url);

/** The files that declare the public surface. None of them imports a type from any other part of src/. */
const PUBLIC_FILES = ['index', 'options', 'protocol/report'];

function declarationsOf(name) {
  const ts = require('typescript');
  const fileName = join(root, 'src', `${name}.ts`);
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), { fileName });
  if (diagnostics.length > 0)
    throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText)}`);
  return outputText.replaceAll(".js';", ".cjs';");
}

/** Writes the library's types and its ES module, which hands on the very functions of the CommonJS one. */
export function writeEntries(dist) {
  mkdirSync(join(dist, 'protocol'), { recursive: true });
  for (const name of PUBLIC_FILES) writeFileSync(join(dist, `${name}.d.cts`), declarationsOf(name));
  writeFileSync(join(dist, 'index.d.ts'), "export * from './index.cjs';\n");

  const names = Object.keys(require(join(dist, 'index.cjs'))).join(', ');
  writeFileSync(
    join(dist, 'index.js'),
    `import { createRequire } from 'node:module';\n\nexport const { ${names} } = createRequire(import.meta.url)('./index.cjs');\n`,
  );
}
