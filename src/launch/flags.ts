import { existsSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { parseArgs } from 'node:util';
import { builtFile } from '../host.js';
import { userDirectory } from '../user-dirs.js';
import { takeNodeFlag } from './node-flags.js';

export const FLAGS = {
  eval: {
    type: 'string',
    short: 'e',
    value: 'CODE',
    help: 'Run CODE, print the full panel of its last value, and exit',
  },
  print: {
    type: 'boolean',
    short: 'p',
    help: 'Run the next argument or the piped code, and print its value as node -p does',
  },
  interactive: { type: 'boolean', short: 'i', help: 'Show a prompt even off a terminal, or after -e' },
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
  debug: { type: 'boolean', help: 'Run a file, a command after --, or typed code under the debugger' },
  attach: {
    type: 'string',
    value: 'PID',
    help: 'Open the prompt in a running Node, also at HOST:PORT; alone, list them',
  },
  break: {
    type: 'string',
    multiple: true,
    value: 'PLACE',
    help: 'With those two: stop at FILE:LINE, as by :break; may be repeated',
  },
  catch: { type: 'string', value: 'MODE', help: 'With those two: the errors to stop at: all, uncaught or off' },
  pause: { type: 'boolean', help: 'With those two: stop at once, or before the first line' },
  'no-init': { type: 'boolean', help: 'Do not run your init file' },
  'no-color': { type: 'boolean', help: 'Use no colour' },
  help: { type: 'boolean', short: 'h', help: 'Print this help' },
  version: { type: 'boolean', short: 'v', help: 'Print the version' },
} as const;

export interface Flags {
  eval?: string;
  print?: boolean;
  interactive?: boolean;
  json?: boolean;
  all?: boolean;
  require?: string[];
  import?: string[];
  'no-init'?: boolean;
  'no-color'?: boolean;
  help?: boolean;
  version?: boolean;
  files: string[];
  /** Node's own flags among the arguments, if there are any, and the other arguments. */
  forNode?: { flags: string[]; rest: string[] };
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
       objscope --debug FILE [ARG…]      stop, step and look inside a program
       objscope --debug -- COMMAND…      the same for anything that starts Node
       … | objscope [flags] -            the prompt, with the piped data as stdin

${flagList()
  .map(([written, help]) => `  ${(written.startsWith('--') ? `    ${written}` : written).padEnd(22)}${help}`)
  .join('\n')}

Node's own flags, such as --env-file or --expose-gc, work too.
The exit code is 0, or 1 if piped input or CODE threw, or 2 for wrong flags.
At the prompt, :help lists the commands.
`;
}

/** Whether `--debug` or `--attach` comes before any other argument. What follows may be a program's, flags and all. */
export function asksForDebugger(args: string[]): boolean {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const names = Array.from(tokens, (token) => (token.kind === 'option' ? token.name : ''));
  const ours = names.includes('') ? names.slice(0, names.indexOf('')) : names;
  return !ours.includes('help') && (ours.includes('debug') || ours.includes('attach'));
}

/** Returns the flags, or what is wrong with them. */
export function parseFlags(args: string[]): Flags | string {
  // Strict parsing would refuse code that starts with a dash.
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(FLAGS, token.name)) return withNodeFlag(args, token.index);
    const takesValue = FLAGS[token.name as keyof typeof FLAGS].type === 'string';
    if (takesValue === (token.value === undefined))
      return `${token.rawName} ${takesValue ? 'needs a' : 'takes no'} value`;
  }
  const files = Array.from(positionals);
  // The code follows -p, and files may come before it too.
  const printAt = tokens.findIndex((token) => token.kind === 'option' && token.name === 'print');
  const filesBefore = tokens.slice(0, printAt).filter(({ kind }) => kind === 'positional').length;
  if (values.print) values.eval ??= files.splice(filesBefore < files.length ? filesBefore : 0, 1)[0];
  const misplaced = ['debug', 'attach', 'break', 'catch', 'pause'].find((name) => values[name]);
  if (misplaced && !values.help) {
    return /debug|attach/.test(misplaced)
      ? `--${misplaced} must come first`
      : `--${misplaced} works only with --debug or --attach`;
  }
  const needsEval = ['json', 'all'].find((name) => values[name] && values.eval === undefined);
  if (needsEval && !values.help) return `--${needsEval} works only with -e`;
  return { ...(values as Omit<Flags, 'files'>), files };
}

function withNodeFlag(args: string[], index: number): Flags | string {
  const taken = takeNodeFlag(args.slice(index));
  if (typeof taken === 'string') return taken;
  const rest = args.toSpliced(index, taken.length);
  const flags = parseFlags(rest);
  if (typeof flags === 'string') return flags;
  return {
    ...flags,
    forNode: { flags: [...taken, ...(flags.forNode?.flags ?? [])], rest: flags.forNode?.rest ?? rest },
  };
}

/** The user's init file, unless the flags leave it out. */
export function initFile(flags: Flags): string | undefined {
  const files = flags['no-init'] ? [] : ['init.js', 'init.ts'].map((name) => join(userDirectory('config'), name));
  // With a relative HOME, it would be a file of the working directory.
  return files.find((file) => isAbsolute(file) && existsSync(file));
}

export function version(): string {
  return JSON.parse(readFileSync(builtFile('../package.json'), 'utf8')).version;
}
