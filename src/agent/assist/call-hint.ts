import type { OpenCall } from '../../protocol/assist.js';
import type { Steps } from '../../protocol/steps.js';
import { parameterAt } from '../../text/signature.js';
import { chainEndingAt, isDot, openCall, startOfChain, type Token, tokensOf } from '../../text/tokens.js';
import { isCallable, ownDescriptor } from '../inspector/reflect.js';
import { type Site, withDeclarations } from '../signatures/index.js';
import { holdersOf } from './members.js';
import type { Peeker } from './peek.js';
import type { QuickQuestions } from './service.js';

function siteOf(peeker: Peeker, code: string, tokens: Token[], name: number): Site | undefined {
  const chain = isDot(tokens[name - 1]) ? chainEndingAt(code, tokens, name - 2) : undefined;
  const receiver = peeker.read(chain);
  const key = tokens[name]?.value ?? '';
  const holder = holdersOf(receiver).find((candidate) => ownDescriptor(candidate, key));
  return holder && { key, holder, receiver };
}

/** The call that `code` ends in. Static types speak for a function that is not at hand, choose an overload and fill in generics. */
export function* callAtEnd(
  code: string,
  peeker: Peeker,
  service: QuickQuestions,
  waitsForTypes: boolean,
): Steps<OpenCall | undefined> {
  const tokens = tokensOf(code);
  const call = openCall(tokens);
  if (!call) return undefined;
  const { index, argument } = call;
  function* fromStaticTypes(isWorthStarting: boolean): Steps<OpenCall | undefined> {
    const fitting = yield* service.ask(
      { wants: 'overload', code, parenthesis: tokens[index]?.start ?? 0, argument },
      isWorthStarting,
    );
    return fitting ? { ...fitting, argument, isLoadingTypes: false } : undefined;
  }
  const end = index - (isDot(tokens[index - 1]) ? 2 : 1);
  const { value: callee, isUnknown } = peeker.readChain(code, tokens, end);
  if (!isCallable(callee)) return isUnknown ? yield* fromStaticTypes(true) : undefined;

  const site = siteOf(peeker, code, tokens, end);
  const { all, isLoadingTypes } = yield* withDeclarations(
    (reader) => ({ all: reader.functionInfo(callee, site).signatures, isLoadingTypes: reader.isLoading }),
    waitsForTypes ? undefined : 0,
  );
  const isNew = tokens[startOfChain(tokens, end) - 1]?.value === 'new';
  const alike = all.filter(({ text }) => text.startsWith('new ') === isNew);
  const signatures = alike.length > 0 ? alike : all;
  const hasChoice = signatures.length > 1 && index < tokens.length - 1;
  const isGeneric = signatures.some(({ plain }) => plain);
  const fitting = hasChoice || isGeneric ? yield* fromStaticTypes(hasChoice) : undefined;
  if (fitting) return fitting;
  const signature = signatures.find((each) => parameterAt(each, argument) < each.params.length) ?? signatures[0];
  return (
    signature && {
      signature: signature.plain ?? signature,
      argument,
      otherOverloads: signatures.length - 1,
      isLoadingTypes,
    }
  );
}
