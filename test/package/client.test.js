import { expect, test } from 'vitest';
import { connect } from '../../src/connect/client.js';

test('a job that waits for types goes on when their answer overtakes the news that it has paused', async () => {
  const reply = (outcome, questions = []) => JSON.stringify({ ...outcome, questions });
  const requests = [];
  function send(json) {
    const { kind, operation } = JSON.parse(json);
    requests.push(operation ?? kind);
    if (operation === 'complete') return reply({ state: 'done' }, [{ id: 0, request: {} }]);
    if (operation !== 'awaitTypes') return reply({ state: 'done', result: kind });
    return new Promise((resolve) => setImmediate(resolve, reply({ state: 'paused', job: 0, forTypes: {} })));
  }
  const { assist } = connect(send, { isLocal: false });
  const [result] = await Promise.all([assist.awaitTypes(), assist.complete()]);
  expect([result, requests]).toEqual(['resume', ['awaitTypes', 'complete', 'answer', 'resume']]);
});
