import { expect, test } from 'vitest';
import { KEYS, UNKNOWN_ID } from './support/client.ts';
import { startCore } from './support/core.ts';
import { createDatabase } from './support/database.ts';
import { startSmtp, verified, webhookSettings } from './support/deliveries.ts';
import { startProxy } from './support/proxy.ts';
import { startReceiver } from './support/receiver.ts';
import { subscribe } from './support/stream.ts';
import { bearer, inSeconds, mint, TOKEN_SETTINGS } from './support/tokens.ts';

const changes = (fields, companyId) =>
  `subscription { entitlementsChanged${companyId ? `(companyId: "${companyId}")` : ''} { ${fields} } }`;
const dataOf = ({ events }) => events.map((event) => event.data?.entitlementsChanged);

async function expectEnding(stream, code, message) {
  await stream.ended;
  expect(stream.events.at(-1).errors).toMatchObject([
    { message: expect.stringMatching(message), extensions: { code } },
  ]);
}

test('a write on one instance reaches subscribers on another, with fresh data each time', async () => {
  const writer = await startCore();
  const reader = await startCore({ databaseUrl: writer.databaseUrl });
  const [id, otherId] = [await writer.company(), await writer.company()];
  const addon = await writer.create('addon');
  const one = await subscribe(reader, changes('entitlementVersion addons { addon { name } }', id));
  const all = await subscribe(reader, changes('companyId'));

  await writer.basic(otherId);
  for (const [index, name] of ['First', 'Second'].entries()) {
    await writer.patch(`/catalog/addons/${addon.id}`, { name });
    await writer.addon(id, addon.key, { source: name });
    await expect
      .poll(() => dataOf(one)[index])
      .toEqual({ entitlementVersion: index + 2, addons: [{ addon: { name } }] });
    // Bumps that a stream has not told of yet would come as one.
    await expect.poll(() => dataOf(all)).toHaveLength(index + 2);
  }
  expect(dataOf(all)).toEqual([otherId, id, id].map((companyId) => ({ companyId })));
});

test('an end passing on a company that nobody reads gives a webhook, an email and a stream event', async () => {
  const [receiver, smtp] = [await startReceiver(), await startSmtp()];
  const settings = { ...webhookSettings(receiver), ...smtp.settings, CORE_SWEEP_INTERVAL_SECONDS: '1' };
  const core = await startCore({ withClock: true, settings });
  const companyId = await core.company({ email: 'main@a.example' });
  const endsAt = core.clock.in(60);
  await core.addon(companyId, 'ai', { endsAt });
  const stream = await subscribe(core, changes('entitlementVersion enabledModuleKeys'));
  await core.clock.pass(90);

  await expect.poll(() => dataOf(stream)).toEqual([{ entitlementVersion: 3, enabledModuleKeys: [] }]);
  await expect
    .poll(() => verified(receiver))
    .toContainEqual({
      type: 'entitlements.changed',
      timestamp: endsAt,
      data: { companyId, entitlementVersion: 3, modulesGained: [], modulesLost: ['ai'] },
    });
  await expect.poll(() => smtp.mails.map(({ text }) => text).join()).toContain('The AI add-on has expired.');
});

test('a stream keeps to its role, and an unknown company is refused', async () => {
  const core = await startCore();
  await expectEnding(await subscribe(core, changes('hasBasic', UNKNOWN_ID)), 'not_found', /company not found/);
  const asAuth = await subscribe(core, changes('company { displayName }'));
  const asReader = await subscribe(core, changes('company { displayName }'), { 'x-internal-api-key': KEYS.reader });
  await core.basic(await core.company());
  await expect.poll(() => dataOf(asReader)).toEqual([{ company: { displayName: 'Acme' } }]);
  await expect
    .poll(() => asAuth.events)
    .toMatchObject([{ data: null, errors: [{ extensions: { code: 'forbidden' } }] }]);
});

test('a stream ends when its token expires', async () => {
  const core = await startCore({ settings: TOKEN_SETTINGS });
  const stream = await subscribe(core, changes('hasBasic'), bearer(await mint({ exp: inSeconds(3) })));
  await expectEnding(stream, 'unauthorized', /token has expired/);
});

test('a stream ends when the database connection is lost or frozen, or Core stops; a new one works', async () => {
  const proxy = await startProxy(await createDatabase());
  const core = await startCore({ databaseUrl: proxy.url });
  const terminate = () =>
    core.sql(
      `select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and query ~ '^(listen|select$)'`,
    );
  for (const [fault, message] of [
    [terminate, /unavailable/],
    [proxy.freeze, /unavailable/],
    [core.stop, /shutting down/],
  ]) {
    const stream = await subscribe(core, changes('hasBasic'));
    await core.basic(await core.company());
    await expect.poll(() => dataOf(stream)).toEqual([{ hasBasic: true }]);
    await fault();
    await expectEnding(stream, 'service_unavailable', message);
    proxy.thaw();
  }
});

test('a stream that falls too far behind is ended rather than buffered', async () => {
  const core = await startCore();
  const stream = await subscribe(core, changes('hasBasic'));
  await core.sql(
    `insert into companies (name, status, created_via) select 'Bulk', 'active', 'migration' from generate_series(1, 14000)`,
  );
  // As a large catalog change does at its commit.
  await core.sql(
    `select pg_notify('platform_core_entitlements', string_agg(id::text, ',')) from companies group by abs(hashtext(id::text)) % 100`,
  );
  await expectEnding(stream, 'service_unavailable', /limit of 10000 companies/);
});

test('a closed or refused stream leaves no subscriber behind', async () => {
  const core = await startCore();
  const { subscribers } = core.app.services.database.listener;
  const stream = await subscribe(core, changes('hasBasic'));
  expect(
    (await core.fetchJson('POST', '/graphql', { query: changes('hasBasic') }, { accept: 'application/json' })).errors[0]
      .message,
  ).toMatch(/needs Accept: text.event-stream/);
  await expect.poll(() => subscribers.size).toBe(1);
  stream.close();
  await expect.poll(() => subscribers.size).toBe(0);
});
