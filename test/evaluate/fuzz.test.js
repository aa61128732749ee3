import { inspect } from 'node:util';
import { createContext, runInContext, Script } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { classify, isIncomplete } from '../../src/agent/evaluate/parse.js';
import { createScope } from '../../src/agent/evaluate/scope.js';
import { finish } from '../support/agent.js';
import { programs } from './programs.js';

// FUZZ_SEED and FUZZ_RUNS widen the search.
const settings = { seed: Number(process.env.FUZZ_SEED ?? 20), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };

function compiles(code) {
  try {
    return Boolean(new Script(code));
  } catch {
    return false;
  }
}

const show = (value) => inspect(value, { depth: 4 });
const logOf = (context) => show(runInContext('log', context));
const newContext = () => {
  const context = createContext();
  runInContext('var log = [], note = (value) => (log.push(value), value)', context);
  return context;
};

async function byNode(code, context) {
  try {
    await runInContext(code, context);
    return 'ended';
  } catch (error) {
    return `threw ${error?.name ?? error}`;
  }
}

async function byObjscope(code, scope) {
  const { state, error } = await finish(scope.evaluate(code));
  return state === 'value' ? 'ended' : `threw ${error?.name ?? error}`;
}

test('a program does what it does in Node, and leaves the same variables', async () => {
  await fc.assert(
    fc.asyncProperty(programs({ awaits: false }), async ({ code, names }) => {
      fc.pre(compiles(code));
      const [plain, ours] = [newContext(), newContext()];
      const scope = createScope({ context: ours });
      const ending = await byNode(code, plain);
      expect(await byObjscope(code, scope)).toBe(ending);
      expect(logOf(ours)).toBe(logOf(plain));
      if (ending !== 'ended') return;
      const afterwards = `[${names}]`;
      expect(show((await finish(scope.evaluate(afterwards))).value)).toBe(show(runInContext(afterwards, plain)));
    }),
    settings,
  );
});

test('a program that awaits does what the body of an async function does, and its variables outlive it', async () => {
  await fc.assert(
    fc.asyncProperty(programs({ awaits: true }), async ({ code, names }) => {
      const wrapped = `(async () => {${code}\n; note([${names}]) })()`;
      fc.pre(compiles(wrapped));
      const [plain, ours] = [newContext(), newContext()];
      const scope = createScope({ context: ours });
      const ending = await byNode(wrapped, plain);
      expect(await byObjscope(code, scope)).toBe(ending);
      if (ending === 'ended') await finish(scope.evaluate(`note([${names}])`));
      expect(logOf(ours)).toBe(logOf(plain));
    }),
    settings,
  );
});

test('a program entered twice does the same the second time', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.boolean().chain((awaits) => programs({ awaits, canRepeat: true })),
      async ({ code }) => {
        fc.pre(compiles(`async () => {${code}\n}`));
        const context = newContext();
        const scope = createScope({ context });
        const first = [await byObjscope(code, scope), logOf(context)];
        runInContext('log = []', context);
        expect([await byObjscope(code, scope), logOf(context)]).toEqual(first);
      },
    ),
    settings,
  );
});

test('valid JavaScript is never taken for TypeScript, and cut at the end of a line it is never an error', () => {
  fc.assert(
    fc.property(programs({ awaits: true }), fc.nat(), ({ code }, cut) => {
      fc.pre(compiles(`async () => {${code}\n}`));
      expect(classify(code, 'REPL')).toMatchObject({ state: 'ok', code });
      const lines = code.split('\n');
      const start = lines.slice(0, 1 + (cut % lines.length)).join('\n');
      expect(isIncomplete(start)).toBe(!compiles(`async () => {${start}\n}`));
    }),
    settings,
  );
});

test('any soup of tokens is classified, and is JavaScript exactly when V8 says so', () => {
  const tokens =
    'a b 1 ( ) [ ] { } , ; : ? . = => < > + / ` ${ " \\ // /* */ \n let class if else try do async # @ ! as'.split(' ');
  const soups = fc.array(fc.constantFrom(...tokens), { maxLength: 7 }).map((parts) => parts.join(' '));
  fc.assert(
    fc.property(soups, (code) => {
      const input = classify(code, 'REPL');
      const isJavaScript = input.state === 'ok' && !input.map;
      if (code.trimStart().startsWith('{')) expect(isJavaScript || !compiles(code)).toBe(true);
      else expect(isJavaScript).toBe(compiles(code));
      if (input.state !== 'ok') expect(input.offset).toBeLessThanOrEqual(code.length);
    }),
    settings,
  );
});
