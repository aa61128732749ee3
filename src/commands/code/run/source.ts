import { nameOfFunction } from '../../../describe/chain.js';
import { viewOf } from '../../../describe/index.js';
import { isCallable } from '../../../engine/reflect.js';
import { page } from '../../../explorer/pager.js';
import { isFile } from '../../../modules/paths.js';
import { linesOfFile, type Source, sourceOf } from '../../../signatures/index.js';
import { typedCode } from '../../../signatures/typed-code.js';
import { openEditor } from '../../../terminal/editor.js';
import { numberedSource } from '../../../text/highlight.js';
import { formatLocation, shortPath } from '../../../text/path.js';
import { span } from '../../../text/row.js';
import { wrap } from '../../../text/width.js';
import { type Call, CommandError } from '../../command.js';
import { classOf, labelOf, targetOf } from './target.js';

/** A line that wraps goes on to the right of the line numbers. */
const CONTINUATION_INDENT = 6;

/** The source of a function, an accessor, a module or an instance's class. Throws why there is none. */
async function findSource(call: Call): Promise<Source> {
  const target = await targetOf(call);
  const { value, accessor } = target;
  const label = labelOf(call, target);
  const file = isCallable(value) ? undefined : viewOf(value).file;
  const lines = file === undefined ? undefined : linesOfFile(file);
  if (file && lines) {
    return { location: { file, line: 1, column: 1 }, firstLine: 1, lines: lines.at(-1) ? lines : lines.slice(0, -1) };
  }
  const fn = isCallable(value) ? value : (accessor ?? classOf(value));
  if (!fn) throw new CommandError(`${label} has no source: it is not a function, a module or an instance of a class`);
  const source = sourceOf(fn);
  if (source) return source;
  const subject = fn === value || fn === accessor ? label : `Its class, ${nameOfFunction(fn)},`;
  throw new CommandError(`${subject} is native code, so there is no source. :doc shows what is known of it.`);
}

export async function showSource(call: Call): Promise<void> {
  const { location, firstLine, lines } = await findSource(call);
  const heading = location ? [[span(formatLocation(location), 'dim')]] : [];
  const { terminal } = call.session;
  const margin = String(firstLine + lines.length - 1).length + CONTINUATION_INDENT;
  const rows = numberedSource(lines, firstLine).flatMap((row) => wrap(row, terminal.columns, margin));
  await page(terminal, [...heading, ...rows]);
}

function whyNotEditable(file: string | undefined): string {
  if (file === undefined) return 'It was made at run time, in no file';
  if (typedCode.has(file)) return 'It was typed at the prompt, in no file';
  return file.startsWith('node:') ? `It is in ${file}, which is built into Node` : `${shortPath(file)} is not on disk`;
}

export async function editSource(call: Call): Promise<void> {
  const { location } = await findSource(call);
  if (!location || !isFile(location.file)) {
    throw new CommandError(`${whyNotEditable(location?.file)}. :source shows it.`);
  }
  try {
    await openEditor(call.session.terminal, location);
  } catch (error) {
    throw new CommandError((error as Error).message);
  }
}
