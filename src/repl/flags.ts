import { parseArgs } from 'node:util';

export const FLAGS = {
  eval: {
    type: 'string',
    short: 'e',
    value: 'CODE',
    help: 'Run CODE, print the full panel of its last value, and exit',
  },
  json: { type: 'boolean', help: 'With -e: print the report as JSON instead' },
  all: { type: 'boolean', help: 'With -e: also list the members of Object.prototype and Function.prototype' },
  require: {
    type: 'string',
    short: 'r',
    multiple: true,
    value: 'MODULE',
    help: 'Require MODULE first; may be repeated',
  },
  import: { type: 'string', multiple: true, value: 'MODULE', help: 'Import MODULE first; may be repeated' },
  'no-color': { type: 'boolean', help: 'Use no colour' },
  help: { type: 'boolean', short: 'h', help: 'Print this help' },
  version: { type: 'boolean', short: 'v', help: 'Print the version' },
} as const;

export interface Flags {
  eval?: string;
  json?: boolean;
  all?: boolean;
  require?: string[];
  import?: string[];
  'no-color'?: boolean;
  help?: boolean;
  version?: boolean;
  files: string[];
}

/** Each flag as it is written, such as `-e, --eval CODE`, with its help. */
export function flagList(): [string, string][] {
  return Object.entries(FLAGS).map(([name, flag]) => [
    `${'short' in flag ? `-${flag.short}, ` : ''}--${name}${'value' in flag ? ` ${flag.value}` : ''}`,
    flag.help,
  ]);
}

export function usage(): string {
  return `Usage: objscope [flags] [file…]          the prompt, with each file loaded as by :load
       objscope [flags] -e CODE [file…]  one value's panel
       … | objscope [flags] [file…]      run the lines in order, as if typed

${flagList()
  .map(([written, help]) => `  ${(written.startsWith('--') ? `    ${written}` : written).padEnd(22)}${help}`)
  .join('\n')}

The exit code is 0, or 1 if piped input or CODE threw, or 2 for wrong flags.
At the prompt, :help lists the commands.
`;
}

/** Returns the flags, or what is wrong with them. */
export function parseFlags(args: string[]): Flags | string {
  // The two commonest forms do not wait for Node to load its parser.
  if (args.length === 0) return { files: [] };
  if (args.length === 2 && args[0] === '-e') return { eval: args[1], files: [] };
  // Strict parsing would refuse code that starts with a dash.
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(FLAGS, token.name)) return `unknown flag ${token.rawName}`;
    const takesValue = FLAGS[token.name as keyof typeof FLAGS].type === 'string';
    if (takesValue === (token.value === undefined))
      return `${token.rawName} ${takesValue ? 'needs a' : 'takes no'} value`;
  }
  const needsEval = ['json', 'all'].find((name) => values[name] && values.eval === undefined);
  if (needsEval && !values.help) return `--${needsEval} works only with -e`;
  return { ...(values as Omit<Flags, 'files'>), files: Array.from(positionals) };
}
