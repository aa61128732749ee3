import type { Program } from 'acorn';
import jsTokens from 'js-tokens';
import { splitLines } from '../../text/row.js';
import type { RawSourceMap } from '../loader/compiler.js';
import { eraseTypeArguments, type TranspiledInput, transpileInput } from '../loader/transpile-input.js';
import { engineComplaint, mayHaveTypeArguments, parseJavaScript, startsWithBrace } from './parse.js';
import { isUsing, someNode } from './syntax.js';

/** JavaScript that is ready to be rewritten. `map` is there when it was typed as TypeScript. */
export interface Input {
  state: 'ok';
  code: string;
  program: Program;
  map?: RawSourceMap;
}

export interface Fault {
  state: 'incomplete' | 'error';
  message: string;
  offset: number;
}

const UNPARSED: Program = { type: 'Program', sourceType: 'script', body: [], start: 0, end: 0 };

/** V8's message, which names the token. Undefined where V8 might object to what the prompt allows, such as `import`. */
function engineWording(code: string): string | undefined {
  if (/\b(import|export)\b|\.#/.test(code) || startsWithBrace(code)) return undefined;
  return engineComplaint(code.includes('await') ? `async () => {${code}\n}` : code);
}

/** Undefined when the compiler itself fails, as it does on some broken code. */
function transpile(code: string, name: string): TranspiledInput | undefined {
  try {
    if (!startsWithBrace(code)) return transpileInput(code, name);
    const asObject = transpileInput(`(${code}\n)`, name);
    if (asObject.state === 'ok') return asObject;
    const isOpenObject = asObject.state === 'error' && asObject.offset > code.length + 1;
    return isOpenObject ? { state: 'incomplete' } : transpileInput(code, name);
  } catch {
    return undefined;
  }
}

/** Valid JavaScript that does not run as it stands: it has type arguments, or a `using` that this Node lacks. */
function adapt(code: string, program: Program, name: string): Input {
  const lacksUsing = code.includes('using') && someNode(program, isUsing) && engineComplaint('{ using a = null }');
  const typed = lacksUsing ? transpile(code, name) : undefined;
  const { code: adapted, map } =
    typed?.state === 'ok'
      ? typed
      : { code: mayHaveTypeArguments(code, program) ? eraseTypeArguments(code) : code, map: undefined };
  const parsed = adapted === code ? undefined : parseJavaScript(adapted);
  return parsed?.state === 'ok' ? { ...parsed, code: adapted, map } : { state: 'ok', code, program };
}

/** Decides whether typed text is JavaScript, TypeScript, unfinished or wrong. Plain JavaScript does not load the compiler. */
export function classify(code: string, name: string): Input | Fault {
  const script = parseJavaScript(code);
  if (script.state === 'ok') return adapt(code, script.program, name);
  const unfinished = {
    state: 'incomplete',
    message: 'Unexpected end of input',
    offset: code.trimEnd().length,
  } as const;
  if (script.state === 'incomplete') return unfinished;

  // Syntax that V8 knows and acorn does not yet runs as it is.
  if (engineComplaint(code) === undefined) return { state: 'ok', code, program: UNPARSED };

  const typed = transpile(code, name);
  if (typed?.state === 'incomplete') return script.message.startsWith('Unexpected') ? unfinished : script;
  if (typed?.state === 'ok') {
    const output = parseJavaScript(typed.code);
    if (output.state === 'ok') return { state: 'ok', code: typed.code, program: output.program, map: typed.map };
  } else if (typed && typed.offset > script.offset && script.message.startsWith('Unexpected')) return typed;
  return { ...script, message: engineWording(code) ?? script.message };
}

/** True when more lines could finish the code. */
export function isIncomplete(code: string): boolean {
  return classify(code, 'REPL').state === 'incomplete';
}

/** Comments after the semicolon do not count. */
export function endsWithSemicolon(code: string, { program, map }: Input): boolean {
  const last = program.body.at(-1);
  if (last && !map) return code[last.end - 1] === ';';
  return [...jsTokens(code)].findLast(({ type }) => !/Comment|WhiteSpace|LineTerminator/.test(type))?.value === ';';
}

/** The typed line that a syntax error is in. The column counts from 0. */
interface Excerpt {
  text: string;
  column: number;
}

const excerpts = new WeakMap<object, Excerpt>();

/** Ties an error to its place in typed code. It has no frames, since nothing ran. */
export function placeSyntaxError(error: Error, code: string, { message, offset }: Fault, name: string): Error {
  const before = splitLines(code.slice(0, offset));
  const column = before.at(-1)?.length ?? 0;
  excerpts.set(error, { text: splitLines(code)[before.length - 1] ?? '', column });
  error.stack = `SyntaxError: ${message}\n    at ${name}:${before.length}:${column + 1}`;
  return error;
}

export function excerptOf(error: object): Excerpt | undefined {
  return excerpts.get(error);
}
