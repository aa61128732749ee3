import { Script } from 'node:vm';
import { type BinaryExpression, type Options, type Program, parse, parseExpressionAt } from 'acorn';
import jsTokens from 'js-tokens';
import { isIdentifierName } from '../../text/escape.js';
import { splitLines } from '../../text/row.js';
import type { RawSourceMap } from '../loader/compiler.js';
import { eraseTypeArguments, type TranspiledInput, transpileInput } from '../loader/transpile-input.js';
import { isUsing, someNode } from './syntax.js';

interface Fault {
  state: 'incomplete' | 'error';
  message: string;
  offset: number;
}

type Parsed = { state: 'ok'; program: Program } | Fault;

const OPTIONS: Options = {
  ecmaVersion: 'latest',
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
  checkPrivateFields: false,
  preserveParens: true,
};

const BLANK = /\s+|\/\/.*|\/\*[\s\S]*?\*\//g;

function parseWith(code: string, read: () => Program): Parsed {
  try {
    return { state: 'ok', program: read() };
  } catch (error) {
    const { message, pos = 0, raisedAt = 0 } = error as SyntaxError & { pos?: number; raisedAt?: number };
    const isOpen =
      /^Unterminated (template|comment)/.test(message) ||
      (message.startsWith('Unterminated string') && raisedAt >= code.length && /\\(\r\n|[\r\n])?$/.test(code)) ||
      (message.startsWith('Missing catch') && code.slice(raisedAt).replace(BLANK, '') === '' && endsWithBrace(code)) ||
      pos >= code.length;
    return { state: isOpen ? 'incomplete' : 'error', message: message.replace(/ \(\d+:\d+\)$/, ''), offset: pos };
  }
}

function endsWithBrace(code: string): boolean {
  return code.replace(BLANK, '').endsWith('}');
}

/** Parses `{ a: 1 }` as `({ a: 1 })`, but with the offsets of the text as typed. */
function readExpression(code: string): Program {
  const inner = parseExpressionAt(code, 0, OPTIONS);
  const rest = code.slice(inner.end).replace(BLANK, '');
  if (rest !== '' && rest !== ';') throw Object.assign(new SyntaxError('Unexpected token'), { pos: inner.end });
  const place = { start: inner.start, end: rest ? code.indexOf(';', inner.end) + 1 : inner.end };
  const body: Program['body'] = [{ type: 'ExpressionStatement', expression: inner, ...place }];
  return { type: 'Program', sourceType: 'script', body, ...place };
}

function startsWithBrace(code: string): boolean {
  return /^\s*\{/.test(code);
}

/** Reads input as Node's REPL does: `{ a: 1 }` is an object, unless a semicolon follows and it can be a block. */
export function parseJavaScript(code: string): Parsed {
  const readers = [() => parse(code, OPTIONS)];
  if (startsWithBrace(code)) readers.splice(/;\s*$/.test(code) ? 1 : 0, 0, () => readExpression(code));
  // In a script, `await` is also an ordinary name.
  if (code.includes('await')) readers.push(() => parse(code, { ecmaVersion: 'latest', preserveParens: true }));

  const failures: Fault[] = [];
  for (const read of readers) {
    const parsed = parseWith(code, read);
    if (parsed.state === 'ok') return parsed;
    failures.push(parsed);
  }
  const furthest = failures.reduce((best, failure) => (failure.offset > best.offset ? failure : best));
  return failures.find(({ state }) => state === 'incomplete') ?? furthest;
}

/** V8's reason for refusing the code, if it has one. */
export function engineComplaint(code: string): string | undefined {
  try {
    new Script(code);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** True for `a<b … >(c)`. This spares `for (i = 0; i<n; i++)` the wait for the compiler. */
function mayHaveTypeArguments(code: string, program: Program): boolean {
  if (!/\S</.test(code)) return false;
  const comparisons = (test: (node: BinaryExpression) => boolean): boolean =>
    someNode(program, (node) => node.type === 'BinaryExpression' && test(node));
  return (
    comparisons(({ operator, left }) => operator === '<' && code[left.end] === '<') &&
    comparisons(({ operator, right }) => /^>+$/.test(operator) && /[(`]/.test(code.charAt(right.start)))
  );
}

/** False also for `f<T>(x)`, which would not mean as JavaScript what it means when entered. */
export function isExpression(code: string): boolean {
  const parsed = parseWith(code, () => readExpression(code));
  return parsed.state === 'ok' && !mayHaveTypeArguments(code, parsed.program);
}

export function isVariableName(name: string): boolean {
  const code = `let ${name}`;
  return isIdentifierName(name) && parseWith(code, () => parse(code, OPTIONS)).state === 'ok';
}

/** JavaScript that is ready to be rewritten. `map` is there when it was typed as TypeScript. */
export interface Input {
  state: 'ok';
  code: string;
  program: Program;
  map?: RawSourceMap;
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
  const erased = (): string => (mayHaveTypeArguments(code, program) ? eraseTypeArguments(code) : code);
  const [adapted, map] = typed?.state === 'ok' ? [typed.code, typed.map] : [erased()];
  const parsed = adapted === code ? undefined : parseJavaScript(adapted);
  return parsed?.state === 'ok' ? { ...parsed, code: adapted, map } : { state: 'ok', code, program };
}

/**
 * Decides whether typed text is JavaScript, TypeScript, unfinished or wrong. Plain JavaScript does not load the
 * compiler.
 */
export function classify(code: string, name: string): Input | Fault {
  const script = parseJavaScript(code);
  if (script.state === 'ok') return adapt(code, script.program, name);
  const unfinished: Fault = { state: 'incomplete', message: 'Unexpected end of input', offset: code.trimEnd().length };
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

/** The expressions between the commas of `a, b.c, f(d, e)`. Undefined for any other code. */
export function commaSeparated(code: string): { text: string; type: string }[] | undefined {
  const parsed = parseWith(code, () => readExpression(code));
  const [statement] = parsed.state === 'ok' ? parsed.program.body : [];
  if (statement?.type !== 'ExpressionStatement' || statement.expression.type !== 'SequenceExpression') return undefined;
  return statement.expression.expressions.map(({ start, end, type }) => ({ text: code.slice(start, end), type }));
}
