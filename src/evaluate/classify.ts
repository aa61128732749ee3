import type { Program } from 'acorn';
import jsTokens from 'js-tokens';
import type { RawSourceMap } from '../modules/compiler.js';
import { type TranspiledInput, transpileInput } from '../modules/transpile-input.js';
import { engineComplaint, parseJavaScript, startsWithBrace } from './parse.js';
import { readPlain } from './plain.js';

/** JavaScript that is ready to be rewritten. `map` is there when it was typed as TypeScript. */
export interface Input {
  state: 'ok';
  code: string;
  program: Program;
  map?: RawSourceMap;
  /** Present when the code is one expression that needs no rewriting, and so was not parsed. */
  plain?: { path: string | undefined };
}

export interface Fault {
  state: 'incomplete' | 'error';
  message: string;
  offset: number;
}

const UNPARSED: Program = { type: 'Program', sourceType: 'script', body: [], start: 0, end: 0 };

/** V8's wording is the one that people know, and it names the token. But V8 would also object to what only we allow. */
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

/** Undefined when the code must be classified. */
export function plainInput(code: string): Input | undefined {
  const plain = readPlain(code);
  return plain && { state: 'ok', code, program: UNPARSED, plain };
}

/** Decides whether typed text is JavaScript, TypeScript, unfinished or wrong. Only invalid JavaScript loads the compiler. */
export function classify(code: string, name: string): Input | Fault {
  const script = parseJavaScript(code);
  if (script.state === 'ok') return { state: 'ok', code, program: script.program };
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
export function endsWithSemicolon(code: string, { program, map, plain }: Input): boolean {
  if (plain) return false;
  const last = program.body.at(-1);
  if (last && !map) return code[last.end - 1] === ';';
  return [...jsTokens(code)].findLast(({ type }) => !/Comment|WhiteSpace|LineTerminator/.test(type))?.value === ';';
}
