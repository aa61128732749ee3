import type { Command, Session } from '../command.js';

export const load: Command = {
  name: 'load',
  usage: 'FILE [as NAME]',
  summary: 'Load JSON, JSON Lines, CSV, TSV or a module into a variable',
  help:
    'The variable is named after the file. A table becomes an array of records, and a module gives its exports, ' +
    'evaluated afresh. What had to be guessed is said in one line, and the options override it.',
  example: ':load sales.csv as sales',
  takes: 'file',
  options: [
    { name: 'format', value: 'FORMAT', help: 'json, jsonl, csv or tsv, whatever the file is named' },
    { name: 'encoding', value: 'NAME', help: 'such as utf-8, utf-16le, windows-1252 or shift_jis' },
    { name: 'delimiter', value: 'TEXT', help: 'comma, semicolon, tab, space, or the text between cells' },
    { name: 'decimal', value: 'MARK', help: 'point or comma' },
    { name: 'quotes', value: 'STYLE', help: 'doubled ("a ""b"""), backslash ("a \\"b\\"") or none' },
    { name: 'header', value: 'LINE', help: 'the line that names the columns, or none' },
    { name: 'skip', value: 'LINES', help: 'lines to leave out, such as 2,40-42' },
    { name: 'missing', value: 'WORDS', help: 'cells to read as null, such as NA,-' },
    { name: 'text', help: 'keep every cell as text' },
  ],
  run: async (call) => (await import('./run/load.js')).loadTyped(call),
};

/** Loads a file that was named on the command line. With `quiet`, standard output is left alone. */
export async function loadArgument(
  session: Session,
  path: string,
  { signal, quiet }: { signal: AbortSignal; quiet: boolean },
): Promise<void> {
  await (await import('./run/load.js')).loadNamed({ session, signal }, path, quiet);
}
