import { Script } from 'node:vm';
import { type BinaryExpression, type Options, type Program, parse, parseExpressionAt } from 'acorn';
import { isIdentifierName } from '../../text/escape.js';
import { someNode } from './syntax.js';

export type Parsed =
  { state: 'ok'; program: Program } | { state: 'incomplete' | 'error'; message: string; offset: number };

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

export function startsWithBrace(code: string): boolean {
  return /^\s*\{/.test(code);
}

/** Reads input as Node's REPL does: `{ a: 1 }` is an object, unless a semicolon follows and it can be a block. */
export function parseJavaScript(code: string): Parsed {
  const readers = [() => parse(code, OPTIONS)];
  if (startsWithBrace(code)) readers.splice(/;\s*$/.test(code) ? 1 : 0, 0, () => readExpression(code));
  // In a script, `await` is also an ordinary name.
  if (code.includes('await')) readers.push(() => parse(code, { ecmaVersion: 'latest', preserveParens: true }));

  const failures: Exclude<Parsed, { state: 'ok' }>[] = [];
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
export function mayHaveTypeArguments(code: string, program: Program): boolean {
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
