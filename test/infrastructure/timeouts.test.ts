import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../src/platform/limits.ts';
import { KEYS } from '../support/client.ts';
import { startCore } from '../support/core.ts';
import { holdLock } from '../support/locks.ts';

test('a statement that runs too long, and a wait for a lock, end in a 503 that names the limit', async () => {
  const core = await startCore();
  const [locked, slow] = [await core.company(), await core.company()];
  await core.sql(`
    create function dawdle() returns trigger language plpgsql as 'begin perform pg_sleep(60); return new; end';
    create trigger dawdle before update on companies for each row execute function dawdle()`);
  const lock = await holdLock(
    core.databaseUrl,
    'select from company_entitlement_versions where company_id = $1 for update',
    [locked],
  );
  await Promise.all([
    core.expectFailure(
      'POST',
      `/companies/${locked}/basic`,
      { status: 'active' },
      503,
      /limit of 10 s waiting for a database lock/,
    ),
    core.expectFailure('PATCH', `/companies/${slow}`, { name: 'Slow' }, 503, /statement ran past the limit of 15 s/),
  ]);
  await lock.release();
  expect((await core.basic(locked)).entitlementVersion).toBe(2);
  expect((await core.get(`/companies/${slow}`)).company.displayName).toBe('Acme');
});

test('a stream whose client has stopped reading is dropped', async () => {
  const { stalledClientMs } = LIMITS;
  LIMITS.stalledClientMs = 200;
  const core = await startCore().finally(() => Object.assign(LIMITS, { stalledClientMs }));
  const { key } = await core.create('package', { description: 'x'.repeat(10_000) });
  const id = await core.company();
  const fields = Array.from({ length: 100 }, (_, index) => `a${index}: description`).join(' ');
  const body = JSON.stringify({ query: `subscription { entitlementsChanged { basePackage { ${fields} } } }` });
  const socket = connect(Number(new URL(core.url).port), '127.0.0.1')
    .on('error', () => {})
    .pause();
  onTestFinished(() => socket.destroy());
  socket.write(
    `POST /graphql HTTP/1.1\r\nHost: core\r\nX-Internal-API-Key: ${KEYS.auth}\r\nAccept: text/event-stream\r\n` +
      `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  const { subscribers } = core.app.services.database.listener;
  await expect.poll(() => subscribers.size).toBe(1);
  const bump = () => core.basic(id, { packageKey: key, externalReference: crypto.randomUUID() });
  await expect.poll(() => bump().then(() => subscribers.size)).toBe(0);
});

test('a pause of Core itself is not taken for a frozen database', async () => {
  const { database } = (await startCore()).app.services;
  const health = database.probe();
  // Longer than the 2 s that a probe waits.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
  expect(await health).toBe('up');
});
