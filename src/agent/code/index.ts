import type { Code, Source } from '../../protocol/code.js';
import { Halt, Refusal, type Steps } from '../../protocol/steps.js';
import { nameOfFunction } from '../describe/chain.js';
import { viewOf } from '../describe/index.js';
import { isCallable } from '../inspector/reflect.js';
import { typedCode } from '../inspector/typed-scripts.js';
import { isFile } from '../loader/paths.js';
import { linesOfFile, sourceOf, withDeclarations } from '../signatures/index.js';
import type { Workspace } from '../workspace.js';
import { docPage, type Topic, typePage } from './doc.js';
import { lookFor } from './look-for.js';
import { listModules, loadModule, manifestOf } from './modules.js';
import { stubOf } from './stub.js';
import { classOf, parseWhole, type Target, targetOf, valueTarget } from './target.js';

/** Names joined by dots, of which the first may be a package's. */
const TYPE_PATH = /^[@\w$/-]+(\.[\w$]+)*$/;

/** A string names a module, and so does a bare word that is a package and no variable. */
function moduleNamed(text: string, { scope }: Workspace): string | undefined {
  const node = parseWhole(text);
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (/^node:[\w/]+$/.test(text)) return text;
  const isFree = /^[@\w][\w/-]*$/.test(text) && !scope.names().includes(text);
  return isFree && manifestOf(text) ? text : undefined;
}

function* topicOf(text: string, workspace: Workspace): Steps<Topic> {
  const module = moduleNamed(text, workspace);
  if (module === undefined) return yield* targetOf(text, workspace);
  return { value: yield* loadModule(module), name: module, label: module, module };
}

/** The source of a function, an accessor, a module or an instance's class. */
function findSource({ value, accessor, label }: Target): Source {
  const file = isCallable(value) ? undefined : viewOf(value).file;
  const lines = file === undefined ? undefined : linesOfFile(file);
  if (file && lines) {
    return { location: { file, line: 1, column: 1 }, firstLine: 1, lines: lines.at(-1) ? lines : lines.slice(0, -1) };
  }
  const fn = isCallable(value) ? value : (accessor ?? classOf(value));
  if (!fn) throw new Refusal(`${label} has no source: it is not a function, a module or an instance of a class`);
  const source = sourceOf(fn);
  if (source) return source;
  const subject = fn === value || fn === accessor ? label : `Its class, ${nameOfFunction(fn)},`;
  throw new Refusal(`${subject} is native code, so there is no source. :doc shows what is known of it.`);
}

export function codeOf(workspace: Workspace): Code {
  return {
    *doc(text) {
      let topic: Topic;
      try {
        topic = yield* topicOf(text, workspace);
      } catch (error) {
        // A type is no value, so its name is tried when evaluating it has failed.
        if (error instanceof Halt || !TYPE_PATH.test(text)) throw error;
        const startsAtVariable = workspace.scope.names().includes(text.replace(/\..*/, ''));
        const page = yield* withDeclarations((reader) => typePage(text, startsAtVariable, reader));
        if (!page) throw error;
        return page;
      }
      return yield* withDeclarations((reader) => docPage(topic, reader));
    },
    *lookFor(phrases, text) {
      const target = text === '' ? undefined : yield* valueTarget(text, workspace);
      return yield* withDeclarations((reader) => lookFor(phrases, target, reader));
    },
    modules: listModules,
    *source(text) {
      const source = findSource(yield* targetOf(text, workspace));
      const file = source.location?.file ?? '';
      return { ...source, origin: isFile(file) ? 'disk' : typedCode.has(file) ? 'prompt' : 'elsewhere' };
    },
    stub: (text) => stubOf(text, workspace),
  };
}
