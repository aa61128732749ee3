import { type FunctionExpression, type Options, parseExpressionAt } from 'acorn';
import { recursive } from 'acorn-walk';
import { type Head, textToEndOfBody } from './head.js';

/** A function's text is parsed away from the module, class or method that it was written in. */
const OUT_OF_CONTEXT: Options = {
  ecmaVersion: 'latest',
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

/** A longer body is taken to use them. */
const LONGEST_PARSED_BODY = 20_000;

/** Whether a body uses its own `arguments`. Beside named parameters, only counting them takes nothing more. */
export function readsArguments(source: string, { list, anchor, isArrow }: Head): boolean {
  if (isArrow || !source.includes('arguments')) return false;
  const text = textToEndOfBody(source.slice(anchor, anchor + LONGEST_PARSED_BODY));
  if (text?.includes('arguments') === false) return false;
  const fn = text && (parseFunction(`function${text}`) ?? parseFunction(`async function*${text}`));
  try {
    return !fn || usesArguments(fn, list);
  } catch {
    // The body is nested too deeply to walk.
    return true;
  }
}

function usesArguments(fn: FunctionExpression, list: string): boolean {
  let found = false;
  recursive(fn.body, undefined, {
    Function(node, state, visit) {
      if (node.type === 'ArrowFunctionExpression') visit(node.body, state);
    },
    MemberExpression({ object, property, computed }, state, visit) {
      const isCount = object.type === 'Identifier' && property.type === 'Identifier' && property.name === 'length';
      if (!isCount || list.trim() === '') visit(object, state);
      if (computed) visit(property, state);
    },
    Identifier({ name }) {
      found ||= name === 'arguments';
    },
  });
  return found;
}

function parseFunction(code: string): FunctionExpression | undefined {
  try {
    // Acorn allows `super()` only in a constructor.
    const plain = code.replace(/\bsuper\s*\(/g, 'base(');
    return parseExpressionAt(plain, 0, OUT_OF_CONTEXT) as FunctionExpression;
  } catch {
    return undefined;
  }
}
