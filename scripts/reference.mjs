// Writes the tables of flags, commands and settings into docs/. With --check, it only says whether they are current.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './root.mjs';

async function loadTables() {
  const contents = `
    export { COMMAND_GROUPS } from './src/ui/commands/table.ts';
    export { flagList } from './src/launch/flags.ts';
    export { SETTINGS } from './src/ui/settings/settings.ts';`;
  // What a command loads only when it runs is not needed.
  const skipLazy = ({ kind, path }) => (kind === 'dynamic-import' ? { path, external: true } : undefined);
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    define: { 'import.meta.filename': JSON.stringify(import.meta.filename) },
    plugins: [{ name: 'skip-lazy', setup: (plugin) => plugin.onResolve({ filter: /./ }, skipLazy) }],
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

const code = (text) => `\`${text.trim()}\``;

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

function commandSection({ name, aliases = [], usage, summary, help = '', options = [], example }) {
  const others = aliases.map((alias) => ` Also ${code(`:${alias}`)}.`).join('');
  const optionRows = options.map((option) => [code(`--${option.name} ${option.value ?? ''}`), option.help]);
  return [
    `#### ${code(`:${name} ${usage}`)}`,
    `${summary}.${others}`,
    ...help.split('\n'),
    options.length > 0 && table(['Option', 'Meaning'], optionRows),
    `Example: ${code(example)}`,
  ].filter(Boolean);
}

const { COMMAND_GROUPS, flagList, SETTINGS } = await loadTables();
const flags = flagList().map(([written, help]) => [code(written), help]);
const settings = Object.entries(SETTINGS).map(([name, { choices, help }]) => [
  code(name),
  choices.map(code).join(', '),
  help,
]);
const sections = {
  flags: table(['Flag', 'Meaning'], flags),
  settings: table(['Setting', 'Choices, the default first', 'Meaning'], settings),
  commands: COMMAND_GROUPS.flatMap(({ heading, commands }) => [
    `### ${heading}`,
    ...commands.flatMap(commandSection),
  ]).join('\n\n'),
};

for (const page of ['docs/commands.md', 'docs/settings.md']) {
  const before = readFileSync(join(root, page), 'utf8');
  const after = before.replace(
    /(<!-- (\w+): written by scripts\/reference\.mjs -->\n)[\s\S]*?(<!-- end -->)/g,
    (_, start, name, end) => `${start}${sections[name]}\n${end}`,
  );
  if (after === before) continue;
  if (process.argv.includes('--check')) {
    console.error(`${page} is out of date. Run: node scripts/reference.mjs`);
    process.exitCode = 1;
  } else writeFileSync(join(root, page), after);
}
