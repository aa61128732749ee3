import { readFileSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import type { Files, Loaded, SavedSession } from '../../protocol/files.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { isCode } from '../loader/paths.js';
import { importAfresh } from '../loader/reload.js';
import type { Workspace } from '../workspace.js';
import { checkFile, explaining, isUnnamedPipe, STANDARD_INPUT } from './bytes.js';
import { FileError, type Job, refusalFor, userRealm } from './job.js';
import { type Contents, readValue } from './read.js';
import { type Request, requestIn } from './request.js';
import { formatToSave, save } from './save/index.js';
import { clear, defineRestored, holderOf, isUsableName, nameFor, store } from './variables.js';

const LONGEST_SESSION = 1e6;
const EXPORTS = /(?<![.\w$])(export\s*[{*=]|export\s+\w|exports\b|module\s*(\.exports|\[))/;
const COMMAND = /^:[a-z]+( |$)/m;
const KNOWS_ITS_FILE = /^#!|\b(__dirname|__filename|import\.meta|require\.main)\b/;
const RELATIVE_IMPORT = /\b(from|import|require)\s*\(?\s*['"]\.\.?\//;

/** At a prompt that would fail, so `.save` would not have kept it. */
function usesFunctionEarly(source: string): boolean {
  const calls = new Map([...source.matchAll(/([\w$]+)\(/g)].reverse().map((call) => [call[1], call.index]));
  return [...source.matchAll(/^(?:async )?function\*? ?([\w$]+)/gm)].some(({ 1: name, index }) => {
    const firstCall = calls.get(name) ?? index;
    return firstCall < index;
  });
}

/** `.save` writes no mark of its own, so its files are known by having commands, or nothing that only a module has. */
function isSession(source: string, path: string): boolean {
  const hasCommands = COMMAND.test(source);
  if (EXPORTS.test(source)) return hasCommands && !source.includes('`');
  if (hasCommands) return true;
  const importsNeighbours = RELATIVE_IMPORT.test(source) && dirname(path) !== resolve();
  return (
    /^\.[jt]s$/i.test(extname(path)) && !importsNeighbours && !KNOWS_ITS_FILE.test(source) && !usesFunctionEarly(source)
  );
}

function holdsCode({ path, overrides: { format } }: Request): boolean {
  return format ? format === 'module' || format === 'session' : isCode(path);
}

function codeIn(request: Request): 'module' | SavedSession | undefined {
  const { name, overrides } = request;
  if (!holdsCode(request)) return undefined;
  const path = resolve(request.path);
  const stats = checkFile(path);
  const isAsked = overrides.format === 'session';
  if (!stats.isFile()) throw new FileError('code is run only from a file');
  if (!isAsked && (overrides.format || name || stats.size > LONGEST_SESSION)) return 'module';
  const inputs = explaining(() => readFileSync(path, 'utf8'));
  return isAsked || isSession(inputs, path) ? { file: basename(path), path, inputs } : 'module';
}

function* readModule(path: string): Steps<Contents> {
  return { value: (yield* importAfresh(path)).exports };
}

function* load(request: Request, workspace: Workspace): Steps<Loaded> {
  const { scope } = workspace;
  const path = isUnnamedPipe(request.path) ? request.path : resolve(request.path);
  let { name } = request;
  if (name !== undefined && !isUsableName(name))
    throw new Refusal(`${name} cannot name a variable: choose another name`);
  const holder = name === undefined ? undefined : holderOf(name, path, scope);
  if (holder === 'built-in') throw new Refusal(`${name} is a built-in: choose another name`);
  const notes = new Set<string>();
  const job: Job = { overrides: request.overrides, realm: userRealm(scope.context), note: (guess) => notes.add(guess) };
  const contents = yield* holdsCode(request) ? readModule(path) : readValue(path, job);
  const file = path === STANDARD_INPUT ? 'standard input' : isUnnamedPipe(path) ? path : basename(path);
  let { value } = contents;
  if (contents.variables) {
    if (name === undefined) {
      const variables = defineRestored(contents.variables, workspace, job.note);
      return { file, kind: 'variables', variables, notes: [...notes] };
    }
    value = job.realm.recordMaker([...contents.variables.keys()])([...contents.variables.values()]);
  }
  if (name === undefined) {
    const { wanted, free } = nameFor(path, scope);
    if (free !== wanted) notes.add(`named ${free}, since ${wanted} is taken`);
    name = free;
  } else if (holder === 'variable') notes.add(`replaces the earlier ${name}`);
  store(name, value, path, scope);
  workspace.last = { value, name };
  return { file, kind: 'value', variables: [name], notes: [...notes] };
}

export function filesOf(workspace: Workspace): Files {
  return {
    codeIn(given) {
      const request = requestIn(given);
      try {
        return codeIn(request);
      } catch (error) {
        throw refusalFor(request.path, error);
      }
    },
    *load(given) {
      const request = requestIn(given);
      try {
        return yield* load(request, workspace);
      } catch (error) {
        throw refusalFor(request.path, error);
      }
    },
    formatToSave,
    save: (request) => save(request, workspace),
    clear: (patterns) => clear(patterns, workspace),
  };
}
