import type { Loaded, LoadRequest, SavedSession } from '../../../protocol/files.js';
import type { Subject } from '../../../protocol/values.js';
import { type Row, span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import type { Call, Command } from '../command.js';
import { showBrief } from '../show.js';

type Loading = Pick<Call, 'terminal' | 'agent' | 'runCode' | 'replay'>;

const MOST_NAMES = 12;

/** The saved sessions that are being run. One that was resumed and saved again loads itself. */
const replaying = new Set<string>();

async function replaySession({ replay, agent }: Loading, { file, path, inputs }: SavedSession): Promise<Loaded> {
  if (replaying.has(path)) return { file, kind: 'session', variables: [], notes: [] };
  const before = new Set(await agent.evaluation.names());
  replaying.add(path);
  try {
    await replay(inputs);
  } finally {
    replaying.delete(path);
  }
  const variables = (await agent.evaluation.names()).filter((name) => !before.has(name));
  return { file, kind: 'session', variables, notes: [] };
}

async function loadFile(loading: Loading, request: LoadRequest): Promise<Loaded> {
  const { agent, runCode } = loading;
  const code = await agent.files.codeIn(request);
  if (code && code !== 'module') return replaySession(loading, code);
  return code ? runCode(() => agent.files.load(request)) : agent.files.load(request);
}

/** The line that tells what was guessed or lost, if anything was. */
export function remarkRows({ file, notes }: Pick<Loaded, 'file' | 'notes'>, columns: number): Row[] {
  return notes.length > 0 ? wrap([span(`${file}: ${notes.join('; ')}`, 'warning')], columns, 2) : [];
}

/** Such as "Removed a, b and 3 more". */
export function namesRows(words: string, names: string[], columns: number, ending = ''): Row[] {
  const others = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  const listed = span(names.slice(0, MOST_NAMES).join(', '), 'strong');
  return wrap([span(words), listed, span(others), span(ending, 'dim')], columns, 2);
}

function loadedRows({ file, kind, variables }: Loaded, columns: number): Row[] {
  if (kind === 'value') return namesRows(`Loaded ${file} as `, variables, columns);
  if (kind === 'variables') return namesRows('Restored ', variables, columns, ` from ${file}`);
  return namesRows(`Ran ${file} as if typed${variables.length > 0 ? ', which made ' : ''}`, variables, columns);
}

/** Loads a file that was named on the command line. With `isQuiet`, standard output is left alone. */
export async function loadArgument(loading: Loading, path: string, isQuiet: boolean): Promise<void> {
  const { terminal } = loading;
  const loaded = await loadFile(loading, { text: path, options: {}, isArgument: true });
  const remarks = remarkRows(loaded, terminal.columns);
  if (isQuiet) terminal.writeError(remarks);
  else terminal.write([...loadedRows(loaded, terminal.columns), ...remarks]);
}

export const load: Command = {
  name: 'load',
  usage: 'FILE [as NAME]',
  summary: 'Load JSON, JSON Lines, a table, a module, or what you saved',
  help:
    'The variable is named after the file. A table becomes an array of records, and a module gives its exports, ' +
    'evaluated afresh. What had to be guessed is said in one line, and the options override it.\n' +
    'A .objscope file restores the variables that `:save` wrote. A file that `.save` wrote is run as if typed.',
  example: ':load sales.csv as sales',
  takes: 'file',
  options: [
    { name: 'format', value: 'FORMAT', help: 'json, jsonl, csv, tsv, objscope, module or session, whatever the name' },
    { name: 'encoding', value: 'NAME', help: 'such as utf-8, utf-16le, windows-1252 or shift_jis' },
    { name: 'delimiter', value: 'TEXT', help: 'comma, semicolon, tab, space, spaces, or the text between cells' },
    { name: 'decimal', value: 'MARK', help: 'point or comma' },
    { name: 'quotes', value: 'STYLE', help: 'doubled ("a ""b"""), backslash ("a \\"b\\"") or none' },
    { name: 'header', value: 'LINE', help: 'the line that names the columns, or none' },
    { name: 'skip', value: 'LINES', help: 'lines to leave out, such as 2,40-42' },
    { name: 'missing', value: 'WORDS', help: 'cells to read as null, such as NA,-' },
    { name: 'text', help: 'keep every cell as text' },
  ],
  changesVariables: true,
  async run(call) {
    const loaded = await loadFile(call, { text: call.text, options: call.options });
    const { terminal, agent } = call;
    const remarks = remarkRows(loaded, terminal.columns);
    if (call.isReplayed) return terminal.writeError(remarks);
    if (loaded.kind !== 'value') terminal.write(loadedRows(loaded, terminal.columns));
    else if (!call.isQuiet) await showBrief(call, (await agent.evaluation.subject('')) as Subject);
    terminal.write(remarks);
  },
};
