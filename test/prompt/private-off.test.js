import { expect, test } from 'vitest';
import { pipe } from '../support/run.js';
import { openPrompt } from '../support/screen.js';

const SAFE = 'class Safe { #code = 4700 + 11 }; const safe = new Safe();';

test.each([':find door ({ door: safe })', ':diff {}, { door: safe }', ':diff { door: 1 }, { door: safe }'])(
  '%s previews # fields only while they are switched on',
  async (command) => {
    const { stdout } = await pipe([SAFE, command, ':set private off', command]);
    const [on, off] = stdout.split('Show #private members');
    expect(on).toContain('Safe { #code: 4711 }');
    expect(off).toContain('Safe {…}');
  },
);

test("a hint and the explorer's list of variables leave out # fields that are switched off", async () => {
  const screen = await openPrompt({ env: { NO_COLOR: '1' } });
  await screen.enter(SAFE);
  await screen.enter(':set private off');
  screen.type('safe');
  await screen.waitFor(/\n\/\/ Safe \{…\}$/);
  await screen.enter('');
  await screen.enter(':inspect --workspace', /safe: Safe \{…\}/);
});
