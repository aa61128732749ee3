import { types } from 'node:util';
import type { Completion } from '../../protocol/assist.js';
import type { Steps } from '../../protocol/steps.js';
import { NOTHING, offer } from '../../text/completion.js';
import { isIdentifierName } from '../../text/escape.js';
import { isDot, KEYWORDS, openBrackets, openCall, type Token, tokensOf } from '../../text/tokens.js';
import { isBridgeName } from '../inspector/bridge.js';
import { isObject, prototypesOf } from '../inspector/reflect.js';
import { parseDocComment } from '../signatures/doc-comment.js';
import { modulesNear, pathsNear } from './files.js';
import { memberNames, privateNames } from './members.js';
import type { Peeker } from './peek.js';
import type { QuickQuestions } from './service.js';

/** What live values offer, and the kind of word that static types could add. */
interface LiveCompletion extends Completion {
  lacks?: 'members' | 'keys' | 'strings';
}

function isOffered(name: string): boolean {
  return isIdentifierName(name) && !/^__(define|lookup)/.test(name);
}

function isBehindProxy(value: unknown): boolean {
  return isObject(value) && types.isProxy(prototypesOf(value).at(-1) ?? value);
}

function inString(code: string, tokens: Token[], peeker: Peeker, isAsked: boolean): LiveCompletion {
  const typed = tokens.at(-1)?.value.slice(1) ?? '';
  const before = code.slice(0, tokens.at(-1)?.start);
  if (/(\b(require(\.resolve)?|import)\s*\(|\b(from|import))\s*$/.test(before)) return offer(typed, modulesNear(typed));
  if (/^\.{0,2}\//.test(typed) || /\bfs(\.promises)?\.\w+\(\s*$/.test(before)) return offer(typed, pathsNear(typed));
  const previous = tokens.at(-2)?.value ?? '';
  const end = tokens.length - (isDot(tokens.at(-3)) ? 4 : 3);
  const value = previous === '[' ? peeker.readChain(code, tokens, end).value : undefined;
  const mayHaveType = /^([([{,:?]|[!=]==?|case)$/.test(previous) && (value === undefined || isBehindProxy(value));
  return {
    ...offer(typed, memberNames(value, isAsked)[0]?.filter(isPlainText) ?? []),
    lacks: mayHaveType ? 'strings' : undefined,
  };
}

function isPlainText(word: string): boolean {
  return /^[^'"`\\]+$/.test(word);
}

/** Whether a key would come next, of an object that a parameter or an annotation may give a type. */
function expectsKey(tokens: Token[]): boolean {
  const open = openBrackets(tokens);
  const brace = open.at(-1)?.index ?? -1;
  const isInObject = tokens[brace]?.value === '{' && /^([([,:=?]|return)$/.test(tokens[brace - 1]?.value ?? '');
  const isAnnotated = tokens.slice(0, open[0]?.index).some(({ value }) => value === ':');
  const isInCall = open.some(({ index }) => tokens[index]?.value === '(' && openCall(tokens.slice(0, index + 1)));
  return isInObject && /^[{,]$/.test(tokens.at(-1)?.value ?? '') && (isInCall || isAnnotated);
}

function fromLiveValues(code: string, peeker: Peeker, isAsked: boolean): LiveCompletion {
  const tokens = tokensOf(code);
  const last = tokens.at(-1);
  if (last && !last.isClosed) return /^['"`]/.test(last.value) ? inString(code, tokens, peeker, isAsked) : NOTHING;
  const isAtEnd = last !== undefined && last.start + last.value.length === code.length;
  const typed = isAtEnd && (last.type.includes('Identifier') || last.value === '#') ? last.value : '';
  const before = tokens.length - (typed ? 2 : 1);
  if (isDot(tokens[before])) {
    const { value, isUnknown } = peeker.readChain(code, tokens, before - 1);
    if (typed.startsWith('#')) return offer(typed, privateNames(value));
    const members = offer(typed, ...memberNames(value, isAsked).map((names) => names.filter(isOffered)));
    return { ...members, lacks: isUnknown || isBehindProxy(value) ? 'members' : undefined };
  }
  const isNewName = /^(const|let|var|function|class)$/.test(tokens[before]?.value ?? '');
  if (isNewName || (isAtEnd && !typed && last.type !== 'Punctuator')) return NOTHING;
  const names = peeker.scope.names().filter((name) => !isBridgeName(name));
  return {
    ...offer(typed, names, typed ? KEYWORDS : []),
    lacks: expectsKey(tokens.slice(0, before + 1)) ? 'keys' : undefined,
  };
}

/** Completes the end of some code. `isAsked` is true for Tab, which may take longer than a hint. */
export function* complete(code: string, peeker: Peeker, service: QuickQuestions, isAsked: boolean): Steps<Completion> {
  const { typed, groups, lacks } = fromLiveValues(code, peeker, isAsked);
  if (!lacks) return { typed, groups };
  // A generic parameter would take a half-typed string for its type, and offer it back.
  const asked = lacks === 'strings' ? code.slice(0, code.length - typed.length) : code;
  // Most strings are only text.
  const suggestions = yield* service.ask({ wants: 'suggestions', code: asked, typed }, lacks !== 'strings');
  // A variable can stand for a key, but is seldom the one that the object's type asks for.
  const live = lacks === 'keys' && (suggestions || service.state) ? [] : groups;
  const names = (suggestions?.names ?? []).filter(lacks === 'strings' ? isPlainText : isOffered);
  const { text, comment = '' } = suggestions?.only ?? {};
  const key = lacks === 'keys' && text ? { text, doc: comment && parseDocComment(comment).description } : undefined;
  return { ...offer(typed, ...live, names), key };
}
