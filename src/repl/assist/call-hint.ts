import { isCallable, ownDescriptor } from '../../engine/reflect.js';
import type { Signature } from '../../report.js';
import { createReader, type Site } from '../../signatures/index.js';
import { parameterText } from '../../signatures/shape.js';
import { countOf } from '../../text/count.js';
import { type Row, span } from '../../text/row.js';
import { widthOf } from '../../text/width.js';
import { holdersOf } from './members.js';
import type { Peeker } from './peek.js';
import { chainEndingAt, isDot, openCall, startOfChain, type Token, tokensOf } from './tokens.js';

function siteOf(peeker: Peeker, code: string, tokens: Token[], name: number): Site | undefined {
  const chain = isDot(tokens[name - 1]) ? chainEndingAt(code, tokens, name - 2) : undefined;
  const receiver = peeker.read(chain);
  const key = tokens[name]?.value ?? '';
  const holder = holdersOf(receiver).find((candidate) => ownDescriptor(candidate, key));
  return holder && { key, holder, receiver };
}

function indexOfArgument({ params }: Signature, argument: number): number {
  return params.at(-1)?.rest ? Math.min(argument, params.length - 1) : argument;
}

/** The fullest form that fits: every type, then only the current parameter's, then nothing before that parameter. */
function signatureRow(name: string, signature: Signature, argument: number, width: number, hasColor: boolean): Row {
  const { params, returns, text, from } = signature;
  if (params.length === 0 || from === 'arity') return [span(text, 'dim')];
  const current = indexOfArgument(signature, argument);
  const form = (hasTypes: boolean, first: number): Row => [
    span(`${name}(${first > 0 ? '…' : ''}`, 'dim'),
    ...params.flatMap((parameter, index) => {
      const written = parameterText(
        hasTypes || index === current
          ? parameter
          : { name: parameter.name, optional: parameter.optional, rest: parameter.rest },
      );
      const marked = span(hasColor ? written : `[${written}]`, 'strong');
      return index < first
        ? []
        : [span(index > 0 ? ', ' : '', 'dim'), index === current ? marked : span(written, 'dim')];
    }),
    span(`${text.includes(', …)') ? ', …' : ''})${returns && hasTypes ? `: ${returns}` : ''}`, 'dim'),
  ];
  const fitting = [form(true, 0), form(false, 0)].find((row) => widthOf(row) <= width);
  return fitting ?? form(false, Math.min(current, params.length - 1));
}

/** The signature of the call that `code` ends in. `improved` settles when declarations could make it better. */
export function callHint(
  peeker: Peeker,
  code: string,
  width: number,
): { below: Row; improved: Promise<void> | undefined } | undefined {
  const tokens = tokensOf(code);
  const call = openCall(tokens);
  if (!call) return undefined;
  const end = call.parenthesis - (isDot(tokens[call.parenthesis - 1]) ? 2 : 1);
  const callee = peeker.read(chainEndingAt(code, tokens, end));
  if (!isCallable(callee)) return undefined;

  const reader = createReader({ packages: true });
  const all = reader.functionInfo(callee, siteOf(peeker, code, tokens, end)).signatures;
  const isNew = tokens[startOfChain(tokens, end) - 1]?.value === 'new';
  const alike = all.filter(({ text }) => text.startsWith('new ') === isNew);
  const signatures = alike.length > 0 ? alike : all;
  const signature =
    signatures.find((each) => indexOfArgument(each, call.argument) < each.params.length) ?? signatures[0];
  if (!signature) return undefined;
  const name = /^[^(<]*/.exec(signature.text)?.[0] ?? '';
  const others = signatures.length > 1 ? `  +${countOf(signatures.length - 1, 'overload')}` : '';
  const row = signatureRow(name, signature, call.argument, width, peeker.session.terminal.hasColor);
  const below = widthOf(row) + others.length <= width ? [...row, span(others, 'dim')] : row;
  return { below, improved: reader.isLoading ? reader.loaded() : undefined };
}
