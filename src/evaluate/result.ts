import type { Input } from './classify.js';
import { lastStatement } from './rewrite.js';
import { declaredBy, isPlainPath, unparenthesized } from './syntax.js';

/** Where an input's value comes from, and what to call it. */
export type ResultSource =
  | { from: 'variables'; names: string[] }
  | { from: 'expression'; name: string | undefined }
  /** Such as an `if`, which has a value only when a branch gave it one. */
  | { from: 'statement' }
  | { from: 'nothing' };

export function resultSourceOf({ code, program }: Input): ResultSource {
  const last = lastStatement(program);
  const names = declaredBy(last);
  if (names.length > 0) return { from: 'variables', names };
  if (last?.type !== 'ExpressionStatement') {
    return { from: last && /^(For|While|DoWhile|Variable)/.test(last.type) ? 'nothing' : 'statement' };
  }
  const expression = unparenthesized(last.expression);
  const path = expression.type === 'AssignmentExpression' ? expression.left : expression;
  return { from: 'expression', name: isPlainPath(path) ? code.slice(path.start, path.end) : undefined };
}
