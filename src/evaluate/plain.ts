import { engineComplaint } from './parse.js';

// A name, or calls with names and literals, is run as it was typed. So `-e 'new Date()'` need not load the parser.

const SIMPLE_STRING = /'[^'\\\n\r]*'|"[^"\\\n\r]*"/g;
const PATH = /^[A-Za-z_$][\w$]*(\.[\w$]+)*$/;
const CALL_OR_ARRAY = /^(?=\[|[\w$].*\)$)[\w$.,()[\] ]+$/;
/** Words that the rewriting looks for, that open a declaration, or that look like a name and are not one. */
const TELLING_WORD = /\b(await|import|this|let|using)\b|^(true|false|null)$/;

/** Undefined unless the code is plain. `path` is the code itself, when typing it again gives the same value. */
export function readPlain(code: string): { path: string | undefined } | undefined {
  const skeleton = code.replace(SIMPLE_STRING, '0');
  const isPath = skeleton === code && PATH.test(code);
  if (!(isPath || CALL_OR_ARRAY.test(skeleton)) || TELLING_WORD.test(skeleton)) return undefined;
  // Only an expression is valid both as it is and in parentheses.
  const isExpression = [code, `(${code})`].every((form) => engineComplaint(form) === undefined);
  return isExpression ? { path: isPath ? code : undefined } : undefined;
}
