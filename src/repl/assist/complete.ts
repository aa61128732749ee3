import type { Command } from '../../commands/command.js';
import { allCommands, commandNamed, namesOf } from '../../commands/lookup.js';
import { isBridgeName } from '../../engine/bridge.js';
import { escapeControls, isIdentifierName } from '../../text/escape.js';
import { modulesNear, pathsNear } from './files.js';
import { memberNames, privateNames } from './members.js';
import type { Peeker } from './peek.js';
import { chainEndingAt, isDot, KEYWORDS, type Token, tokensOf } from './tokens.js';

/** What could stand in place of `typed`, the end of the input. The groups go from the nearest to the furthest. */
export interface Completion {
  typed: string;
  groups: string[][];
}

export interface Request {
  peeker: Peeker;
  /** True for Tab, which may take longer than a hint. */
  isAsked: boolean;
  dotCommands?: string[];
}

const NOTHING: Completion = { typed: '', groups: [] };

function offer(typed: string, ...groups: string[][]): Completion {
  const seen = new Set<string>();
  const fits = (word: string): boolean =>
    word.startsWith(typed) && word === escapeControls(word) && !seen.has(word) && !!seen.add(word);
  return { typed, groups: groups.map((group) => group.filter(fits).sort()).filter((group) => group.length > 0) };
}

function inString(code: string, tokens: Token[], request: Request): Completion {
  const typed = tokens.at(-1)?.value.slice(1) ?? '';
  const before = code.slice(0, tokens.at(-1)?.start);
  if (/(\b(require(\.resolve)?|import)\s*\(|\b(from|import))\s*$/.test(before)) return offer(typed, modulesNear(typed));
  if (/^\.{0,2}\//.test(typed) || /\bfs(\.promises)?\.\w+\(\s*$/.test(before)) return offer(typed, pathsNear(typed));
  if (tokens.at(-2)?.value !== '[') return NOTHING;
  const value = request.peeker.read(chainEndingAt(code, tokens, tokens.length - (isDot(tokens.at(-3)) ? 4 : 3)));
  return offer(typed, memberNames(value, request.isAsked)[0]?.filter((name) => !/['"`\\]/.test(name)) ?? []);
}

function inCode(code: string, request: Request): Completion {
  const tokens = tokensOf(code);
  const last = tokens.at(-1);
  if (last && !last.isClosed) return /^['"`]/.test(last.value) ? inString(code, tokens, request) : NOTHING;
  const isAtEnd = last !== undefined && last.start + last.value.length === code.length;
  const typed = isAtEnd && (last.type.includes('Identifier') || last.value === '#') ? last.value : '';
  const before = tokens.length - (typed ? 2 : 1);
  if (isDot(tokens[before])) {
    const value = request.peeker.read(chainEndingAt(code, tokens, before - 1));
    if (typed.startsWith('#')) return offer(typed, privateNames(value));
    const isOffered = (name: string): boolean => isIdentifierName(name) && !/^__(define|lookup)/.test(name);
    return offer(typed, ...memberNames(value, request.isAsked).map((names) => names.filter(isOffered)));
  }
  const isNewName = /^(const|let|var|function|class)$/.test(tokens[before]?.value ?? '');
  if (isNewName || (isAtEnd && !typed && last.type !== 'Punctuator')) return NOTHING;
  const names = request.peeker.session.scope.names().filter((name) => !isBridgeName(name));
  return offer(typed, names, typed ? KEYWORDS : []);
}

function inPath(text: string): Completion {
  const typed = text.replace(/^\s*(--\S+\s+)*['"]?/, '');
  return offer(typed, pathsNear(typed));
}

function inArguments(command: Command, text: string, request: Request): Completion {
  const words = text.trimStart().split(/\s+/);
  const word = words.pop() ?? '';
  const options = command.options ?? [];
  if (word.startsWith('--')) return offer(word, [...options.map(({ name }) => `--${name}`), '--help']);
  const valued = options.filter(({ value }) => value).map(({ name }) => `--${name}`);
  if (valued.includes(words.at(-1) ?? '')) return NOTHING;
  const plain = words.filter((earlier, index) => !earlier.startsWith('--') && !valued.includes(words[index - 1] ?? ''));
  if (command.takes === 'file') return inPath(words.length > plain.length ? [...plain, word].join(' ') : text);
  const listed = offer(word, command.complete?.(plain) ?? []);
  if (command.takes === 'words' || (command.takes === 'word-then-expression' && plain.length === 0)) return listed;
  const isModuleName = command.name === 'doc' && /^\s*['"][^'"]*$/.test(text);
  const inExpression = inCode(isModuleName ? `import ${text}` : text, request);
  return inExpression.typed === word ? offer(word, ...listed.groups, ...inExpression.groups) : inExpression;
}

/** Completes the end of an input. It runs the user's code only under the guard. */
export function complete(input: string, request: Request): Completion {
  const [, mark, name = '', text] = /^\s*([:.])([a-z][\w-]*|$)(.+)?$/is.exec(input) ?? [];
  if (!mark) return inCode(input, request);
  if (text === undefined) {
    // An alias is offered once it is typed, which keeps it from being completed to something else.
    const commands = allCommands().flatMap((command) => (namesOf(command).includes(name) ? name : command.name));
    const names = mark === ':' ? commands : (request.dotCommands ?? []);
    return offer(
      mark + name,
      names.map((known) => mark + known),
    );
  }
  if (mark === '.') return name === 'load' || name === 'save' ? inPath(text) : NOTHING;
  const command = commandNamed(name);
  return command ? inArguments(command, text, request) : NOTHING;
}
