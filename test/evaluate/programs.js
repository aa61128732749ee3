import fc from 'fast-check';

// Random programs that lean on what the rewriting touches: declarations, scopes, semicolons and comments.
// In the templates, E is an expression, S a statement, @ the variable being declared, and % one declared earlier.

const LEAVES = [
  ...['1', '"s"', 'null', '%', '%', 'typeof %', '[1, 2]', '({ p: 3 })', '/[/;]await/.source', '"import(x); const"'],
  ...['1 < 2 > (0)', '`a\n;b`', '(function () { return typeof this })()', '% ?. p', 'this === globalThis'],
];
const EXPRESSIONS = [
  ...['note(E)', '(E, E)', '(E ? E : E)', '[E,\nE]', '(% = E)', '%++', '(% ||= E)', '([%] = [E])', '({ % } = { })'],
  ...[
    '({ % = 4 } = { })',
    '({ k: % } = { k: E })',
    '((%) = E)',
    '([...%] = [E])',
    '(() => (% = 5))()',
    '((%) => %++)(2)',
  ],
  ...['(function () { { var % } })()', '(function (q) { % = q })(E)', `\`\${E}\`.length`, '(E /* ; */ )', '(E // ;\n)'],
  ...[
    'new (class { #p = 6; get p() { return this.#p } })().p',
    '(() => { let z = 1; z++; return z })()',
    '(() => 1).name',
  ],
];
const STATEMENTS = [
  ...['note(E)', 'note(E)', '(note)(E)', '[note(E)]', '+note(E)', 'if (E) S; else S', '{ S\n}', 'do S; while (0)'],
  ...['{ let % = 7; %++ }', 'for (% of [8]) note(1)', 'for (% in { k: 1 });', 'for (let % of [9]) %++', 'label: { S }'],
  ...['try { throw E } catch (%) { note(1) }', 'try { S } catch (e) { note(e.name) } finally { note(0) }'],
  ...['switch (E) { default: S }', 'try { null.p } catch { S }'],
];
const DECLARATIONS = [
  ...['const @ = E', 'let @ = E', 'var @ = E', 'let @', 'const { p: @ = E } = {}', 'const[@]=[E]', 'let{@=E}={}'],
  ...[
    'let /* c */ @ =\nE',
    'var\n@',
    'const @ = () => 1',
    'let @ = class {}',
    'class @ { static p = 1 }',
    'var{...@}={ p: E }',
  ],
  ...['function @(x) { return x /* kept */ }', 'async function* @() {}', 'for (var @ = 0; @ < 2; @++) note(@)'],
  ...[
    'for (var @ of [E]);',
    'for (var [@] in { k: 1 }) note(@)',
    'if (1) var @ = E',
    '{ var @ = E }',
    '/** doc */ const @ = E',
  ],
];
const SEPARATORS = [';', ';\n', '\n', '; // c\n', ' /* c\n */ ', '\n\n;'];

/** `canRepeat` leaves out what may rightly differ once the variables exist. */
export function programs({ awaits, canRepeat = false }) {
  const choices = fc.array(fc.nat(1000), { minLength: 120, maxLength: 120 });
  return fc.tuple(fc.integer({ min: 1, max: 6 }), choices).map(([length, numbers]) => {
    let next = 0;
    const pick = (list) => list[numbers[next++ % numbers.length] % list.length];
    const expressions = awaits ? [...EXPRESSIONS, '(await E)', '(await E)'] : EXPRESSIONS;
    const declarations = canRepeat ? DECLARATIONS.filter((template) => template !== 'var\n@') : DECLARATIONS;
    const names = ['first'];
    const fill = (template, depth) => {
      const earlier = pick(names);
      return template.replace(/[ES%@]/g, (mark) => {
        if (mark === '%') return earlier;
        if (mark === '@') return `v${names.length}`;
        if (mark === 'S') return depth > 1 ? 'note(2)' : fill(pick(STATEMENTS), depth + 1);
        return fill(pick(depth > 2 ? LEAVES : pick([LEAVES, expressions])), depth + 1);
      });
    };
    let code = `${pick(['', '', '"use strict"\n'])}${pick(['let', 'const', 'var'])} first = ${awaits ? 'await 0' : 0};`;
    for (let count = 0; count < length; count++) {
      const declares = pick([true, false]);
      const template = pick(declares ? declarations : STATEMENTS);
      // A next line that joined an initialiser could use the variable early, and the prompt has no dead zone.
      code += fill(template, 0) + (declares ? pick(SEPARATORS).replace(/^[^;]*$/, '$&note(3);') : pick(SEPARATORS));
      if (declares) names.push(`v${names.length}`);
    }
    return { code, names };
  });
}
