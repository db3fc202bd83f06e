import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { parse, print } from 'graphql';
import { expect, test } from 'vitest';
import { textOf } from '../../client/src/documents.ts';
import { CoreError, verifyWebhook } from '../../client/src/index.ts';
import { KEYS, UNKNOWN_ID } from '../support/client.ts';
import { startCore } from '../support/core.ts';
import { SECRETS, webhookSettings } from '../support/deliveries.ts';
import { tempFolder } from '../support/process.ts';
import { startReceiver } from '../support/receiver.ts';
import { clientFor, startRelay } from '../support/relay.ts';
import { feb, mar, useStories } from '../support/stories.ts';

const core = useStories();

test('a retry never sells or counts twice', async () => {
  const relay = await startRelay(core.url);
  const client = clientFor(relay);
  const id = await core.company();
  await core.create('resource', { key: 'seats', type: 'limit' });
  await core.post(`/companies/${id}/grants`, { reason: 'other', rules: [{ resourceKey: 'seats', value: 9 }] });
  await client.start(id, { packageKey: 'pro', paidUntil: feb(1) }, { actor: 'Zoë 李' });
  expect((await core.history(id))[0].changedBy).toBe('Zoë 李');
  await client.cancel(id, {}, { dryRun: true });

  relay.spoil('drop', new Promise(() => {}));
  // With retries to spare, since a slow machine can time out a sound attempt too.
  const impatient = clientFor(relay, { timeoutMs: 1000, retries: 6 });
  expect((await impatient.renew(id, { periods: 1 }, { idempotencyKey: '' })).phases).toMatchObject([
    { paidUntil: mar(1) },
  ]);
  expect((await client.schedule(id)).phases).toMatchObject([{ paidUntil: mar(1) }]);
  relay.spoil({ status: 502 });
  const { used, idempotencyKey } = await client.recordUsage(id, { resourceKey: 'seats', quantity: 2 });
  await client.recordUsage(id, { resourceKey: 'seats', quantity: 2 }, { idempotencyKey });
  await expect(client.cancel(id, {}, { dryrun: true })).rejects.toThrow('no option dryrun');
  expect([used, (await client.allowances(id))[0].used]).toEqual([2, 2]);
  expect(await client.refundUsage(id, idempotencyKey)).toMatchObject({ refunded: 2, used: 0 });

  relay.spoil('drop');
  const renewal = `mutation { renewSubscription(companyId: "${id}", input: { periods: 1 }) { companyId } }`;
  await expect(client.graphql(renewal)).rejects.toMatchObject({ code: 'unreachable' });
  expect((await client.schedule(id)).entitlementVersion).toBe(5);
});

test('it waits as Retry-After says, gives up in the end, and stops when it is closed', async () => {
  const relay = await startRelay(core.url);
  const client = clientFor(relay);
  const id = await core.company();
  relay.spoil({ status: 503, headers: { 'retry-after': '1' } });
  const began = performance.now();
  await client.entitlements(id);
  expect(performance.now() - began).toBeGreaterThan(1000);
  relay.spoil({ status: 504 }, { status: 504 }, { status: 504 }, 'drop');
  await expect(client.hasModule(id, 'ai')).rejects.toMatchObject({ code: 'bad_answer', status: 504 });

  const stalled = clientFor(core, { apiKey: undefined, token: () => new Promise(() => {}), timeoutMs: 50, retries: 0 });
  await expect(stalled.entitlements(id)).rejects.toMatchObject({ code: 'timeout' });

  const holding = relay.holdNext();
  const waiting = client.entitlements(id);
  await holding;
  client.close();
  for (const call of [waiting, client.entitlements(id)]) await expect(call).rejects.toMatchObject({ code: 'closed' });
});

test("errors carry Core's code and details", async () => {
  const client = clientFor(core);
  const id = await core.company();
  await expect(client.hasModule(UNKNOWN_ID, 'ai')).rejects.toBeInstanceOf(CoreError);
  await expect(client.entitlements(UNKNOWN_ID)).rejects.toMatchObject({ code: 'not_found', status: 404 });
  await expect(clientFor({ url: `${core.url}/internal` }).entitlements(id)).rejects.toMatchObject({
    code: 'bad_answer',
  });
  const signedOut = clientFor(core, { apiKey: undefined, token: () => Promise.reject(new Error('signed out')) });
  await expect(signedOut.entitlements(id)).rejects.toThrow(/token function failed: .*signed out/);
  await expect(client.entitlements('..')).rejects.toMatchObject({ code: 'validation_error' });
  await expect(clientFor(core, { apiKey: KEYS.auth }).cancel(id)).rejects.toMatchObject({ code: 'forbidden' });
  await expect(client.start(id, { quantity: 0 })).rejects.toMatchObject({ details: [{ path: 'quantity' }] });
  const two = `mutation { first: activateCompany(id: "${id}") { id } activateCompany(id: "${UNKNOWN_ID}") { id } }`;
  await expect(client.graphql(two)).rejects.toMatchObject({ code: 'not_found', committed: ['first'] });
  expect(await client.entitlementsBatch([UNKNOWN_ID, id])).toMatchObject({
    items: [{ companyId: id }],
    unknownCompanyIds: [UNKNOWN_ID],
  });
});

test('a parsed document is sent as it was written', async () => {
  const source = `query Q($a: [ID!]! = ["x"], $b: Boolean @d) @d { f(s: "", t: "a\\"\\n", n: null, o: {l: [], e: {}, z: 0.5, k: K, no: false})
    x: g @include(if: $b) { ...F ... on T { h } ... { i } } } fragment F on T { j }`;
  expect(print(parse(textOf(parse(source))))).toBe(print(parse(source)));
  const document = parse('query ($key: String) { module(key: $key) { key } }', { noLocation: true });
  expect(await clientFor(core).graphql(document, { key: 'ai' })).toEqual({ module: { key: 'ai' } });
});

test('it verifies what Core sends, and nothing else', async () => {
  const receiver = await startReceiver();
  const companyId = await (await startCore({ settings: webhookSettings(receiver) })).company();
  await expect.poll(() => receiver.requests).toHaveLength(1);
  const [{ body, headers }] = receiver.requests;
  const bytes = new TextEncoder().encode(body);
  const foreignBytes = runInNewContext('Uint8Array').from(bytes);
  const padded = new TextEncoder().encode(`[${body}]`);
  for (const [sent, given] of [
    [body, headers],
    [body, { ...headers, get: 'a header of that name' }],
    [body, { get: (name) => headers[name] ?? null }],
    [body, new Map(Object.entries(headers))],
    [Buffer.from(body), new Headers(headers)],
    [bytes.buffer, headers],
    [foreignBytes, headers],
    [foreignBytes.buffer, headers],
    [new DataView(padded.buffer, 1, bytes.length), headers],
  ])
    expect(await verifyWebhook(sent, given, SECRETS[1])).toMatchObject({
      type: 'company.created',
      data: { companyId },
    });
  const forgeries = [
    [`${body} `, headers, SECRETS],
    [body, headers, `whsec_${btoa('another secret')}`],
    [body, { ...headers, 'webhook-timestamp': '1' }, SECRETS],
    [body, { ...headers, 'webhook-signature': 'v1,!' }, SECRETS],
    [body, {}, SECRETS],
    [body, { get: () => null }, SECRETS],
    [padded.buffer, headers, SECRETS],
  ];
  for (const forgery of forgeries)
    await expect(verifyWebhook(...forgery)).rejects.toMatchObject({ code: 'invalid_signature' });
  await expect(verifyWebhook(JSON.parse(body), headers, SECRETS)).rejects.toThrow('give the body as it came');
});

test("packed and installed elsewhere, it runs its README's example", async () => {
  const run = promisify(execFile);
  const cwd = tempFolder();
  await run('npm', ['pack', '--pack-destination', cwd], { cwd: resolve('client') });
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  await run('npm', ['install', '--offline', '--no-audit', './platform-core-client-0.1.0.tgz'], { cwd });
  const [withAi, without] = [await core.company(), await core.company()];
  await core.addon(withAi, 'ai');
  const example = readFileSync('client/README.md', 'utf8').match(/```js\n(.*?)```/s)[1];
  writeFileSync(
    join(cwd, 'app.js'),
    `let guard;
     const app = { get: (path, middleware) => { guard = middleware; } };
     ${example}
     for (const companyId of process.argv.slice(2))
       await guard({ params: { companyId } }, { sendStatus: console.log }, () => console.log('passed'));
     core.close();`,
  );
  const env = { CORE_URL: core.url, CORE_API_KEY: KEYS.auth };
  expect((await run(process.execPath, ['app.js', withAi, without], { cwd, env })).stdout).toBe('passed\n403\n');
});
