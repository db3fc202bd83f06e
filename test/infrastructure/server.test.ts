import { execFileSync } from 'node:child_process';
import { chownSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { stallBacklog } from '../support/backlog.ts';
import { startCore } from '../support/core.ts';
import { startOwnServer } from '../support/own-server.ts';
import { startPgBouncer } from '../support/pgbouncer.ts';
import { runSql } from '../support/sql.ts';

test('a standby is never read from, and a primary that is only read-only is', async (context) => {
  const { url, directory, restart } = await startOwnServer();
  const direct = await startCore({ databaseUrl: url });
  const pooled = await startCore({
    databaseUrl: await startPgBouncer(context, url),
    settings: { DATABASE_DIRECT_URL: url },
  });
  const id = await direct.company();
  await direct.basic(id, { endsAt: '2999-01-01' });
  const statuses = (core) =>
    Promise.all(
      ['/ready', `/internal/companies/${id}/entitlements`, `/internal/companies/${id}`].map(
        async (path) => (await core.fetchJson('GET', path)).status,
      ),
    );
  expect(await statuses(pooled)).toEqual([200, 200, 200]);
  await runSql(
    url,
    `create or replace function core_now() returns timestamptz language sql volatile return coalesce(current_setting('test.now', true)::timestamptz, now())`,
  );

  writeFileSync(join(directory, 'standby.signal'), '');
  await restart();
  for (const core of [direct, pooled]) {
    await expect
      .poll(async () => (await statuses(core)) && core.logs.some(({ cause }) => /is a standby/.test(cause)))
      .toBe(true);
    expect(await statuses(core)).toEqual([503, 503, 503]);
  }

  rmSync(join(directory, 'standby.signal'));
  await restart({ default_transaction_read_only: 'on', 'test.now': '2999-06-01' });
  await expect.poll(() => statuses(direct)).toEqual([200, 200, 200]);
  const whileReadOnly = await direct.entitlements(id);
  expect(whileReadOnly).toMatchObject({ hasBasic: false, entitlementVersion: 3 });
  expect(await direct.get(`/companies/${id}/schedule`)).toMatchObject({ phases: [], entitlementVersion: 3 });
  expect((await direct.get(`/companies/${id}/entitlements?at=2998-01-01`)).entitlementVersion).toBe(2);
  for (const [route, body] of [
    ['basic', { status: 'active' }],
    ['usage', { resourceKey: 'seats', quantity: 1 }],
  ]) {
    expect((await direct.send('POST', `/companies/${id}/${route}`, body)).status).toBe(503);
  }
  await restart({ 'test.now': '2999-06-01' });
  await expect.poll(() => direct.history(id).catch(() => [])).toHaveLength(2);
  expect(await direct.entitlements(id)).toEqual(whileReadOnly);
});

test('a primary that turns read-only during a backlog shows the change, and no past without it', async () => {
  const { url, restart } = await startOwnServer();
  const core = await startCore({ databaseUrl: url, withWorker: false });
  await stallBacklog(core);
  const [addon, id] = [await core.create('addon', { moduleKeys: ['ai'] }), await core.company()];
  await core.addon(id, addon.key);
  await core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['venue'] });
  await core.stop();

  await restart({ default_transaction_read_only: 'on' });
  const reader = await startCore({ databaseUrl: url, withWorker: false });
  const current = await reader.entitlements(id);
  expect(current).toMatchObject({ enabledModules: ['venue'], entitlementVersion: 3 });
  expect((await reader.send('GET', `/companies/${id}/entitlements?at=${current.updatedAt}`)).status).toBe(503);
});

function makeCertificate(folder, name) {
  const [key, certificate] = ['key', 'crt'].map((ending) => join(folder, `${name}.${ending}`));
  const options = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=localhost'.split(' ');
  execFileSync('openssl', [...options, '-keyout', key, '-out', certificate], { stdio: 'ignore' });
  const { uid, gid } = statSync(folder);
  chownSync(key, uid, gid);
  return certificate;
}

test('sslmode means what it means to psql', async () => {
  const { url, directory, restart } = await startOwnServer();
  async function outcome(query, host = '127.0.0.1') {
    const core = await startCore({ databaseUrl: `${url.replace('127.0.0.1', host)}?${query}` }).catch((error) => error);
    if (core instanceof Error) return core.message;
    const { rows } = await sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`.execute(
      core.app.services.database.queries,
    );
    await core.stop();
    return rows[0].ssl
      ? core.logs.some(({ msg }) => /not verified in full/.test(msg))
        ? 'tls, with a warning'
        : 'tls'
      : 'plain';
  }
  expect(await outcome('sslmode=prefer')).toBe('plain');
  expect(await outcome('sslmode=require')).toMatch(/does not support SSL/);

  const [ours, another] = ['server', 'another'].map((name) => `sslrootcert=${makeCertificate(directory, name)}`);
  await restart({ ssl: 'on' });
  const refused = expect.stringMatching(/^the certificate of DATABASE_URL was refused: .*add sslrootcert=FILE/);
  for (const [query, expected, host] of [
    ['', 'tls'],
    ['sslmode=disable', 'plain'],
    ['sslmode=allow', 'plain'],
    ['sslmode=prefer', 'tls, with a warning'],
    ['sslmode=require', 'tls, with a warning'],
    ['sslmode=no-verify', 'tls'],
    [`sslmode=require&${ours}`, 'tls', 'localhost'],
    [`sslmode=require&${another}`, refused],
    [another, refused],
    [`sslmode=verify-ca&${ours}`, 'tls, with a warning'],
    [`sslmode=verify-full&${ours}`, refused],
    ['sslmode=verify-ca', refused],
    [`sslmode=verify-full&${ours}`, 'tls', 'localhost'],
    ['sslrootcert=system', refused],
  ]) {
    expect(await outcome(query, host), query).toEqual(expected);
  }
  vi.stubEnv('PGSSLMODE', 'verify-full');
  expect(await outcome(ours).finally(() => vi.unstubAllEnvs())).toEqual(refused);
});
