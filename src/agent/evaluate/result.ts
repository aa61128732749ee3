import type { Input } from './parse.js';
import { lastStatement } from './rewrite.js';
import { declaredBy, isPlainPath, unparenthesized } from './syntax.js';

interface Result {
  value: unknown;
  name: string | undefined;
  hasValue: boolean;
}

/**
 * What an input has to show, given the value that its script ended with. A declaration gives its variable, and one of
 * several variables gives an object of them.
 */
export function resultOf({ code, program }: Input, value: unknown, read: (expression: string) => unknown): Result {
  const last = lastStatement(program);
  const names = declaredBy(last);
  if (names.length > 0) {
    const name = names.length === 1 ? names[0] : undefined;
    return { value: read(name ?? `({ ${names} })`), name, hasValue: true };
  }
  if (last?.type !== 'ExpressionStatement') {
    const isValueless = /^(For|While|DoWhile|Variable|Import)/.test(last?.type ?? '');
    return { value, name: undefined, hasValue: !isValueless && value !== undefined };
  }
  const expression = unparenthesized(last.expression);
  const path = expression.type === 'AssignmentExpression' ? expression.left : expression;
  return { value, name: isPlainPath(path) ? code.slice(path.start, path.end) : undefined, hasValue: true };
}
