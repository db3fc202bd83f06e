import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { UNKNOWN_ID } from '../support/client.ts';
import { tempFolder } from '../support/process.ts';
import { clientFor, startRelay } from '../support/relay.ts';
import { feb, useStories } from '../support/stories.ts';

const core = useStories();

test('a block is made once however often it is retried, and is listed and lifted', async () => {
  const relay = await startRelay(core.url);
  const client = clientFor(relay);
  const id = await core.company();
  relay.spoil('drop');
  const block = await client.createBlock(id, { reason: 'Chargeback', moduleKeys: ['ai'] }, { actor: 'staff-7' });
  expect(block).toMatchObject({ moduleKeys: ['ai'], isInForce: true, createdBy: 'staff-7' });
  expect(await client.blocks(id)).toEqual([block]);

  relay.spoil({ status: 502 });
  expect(await client.liftBlock(id, block.id, { reason: 'Paid' }, { actor: 'staff-8' })).toMatchObject({
    status: 'lifted',
  });
  expect((await core.history(id))[0]).toMatchObject({ changedBy: 'staff-8', reason: 'Paid', entitlementVersion: 3 });
  await expect(client.liftBlock(id, UNKNOWN_ID)).rejects.toMatchObject({ code: 'not_found' });
  await expect(client.liftBlock(id, '..')).rejects.toThrow('invalid blockId');
  await expect(client.createBlock(id, { reason: 'Test' }, { dryRun: true })).rejects.toThrow('no option dryRun');
});

test('terms come filtered, a page at a time', async () => {
  const client = clientFor(core);
  const id = await core.company();
  await client.start(id, { packageKey: 'pro' });
  for (const addonKey of ['ai', 'venue']) await client.start(id, { addonKey });
  await client.start(await core.company(), { addonKey: 'ai' });

  const query = { companyId: [id], key: ['ai', 'pro'], isTrial: false, limit: 1 };
  const first = await client.terms({ ...query, after: null });
  const second = await client.terms({ ...query, after: first.endCursor });
  expect([first.hasNextPage, second.hasNextPage]).toEqual([true, false]);
  expect([...first.items, ...second.items].map(({ key }) => key).sort()).toEqual(['ai', 'pro']);
  expect((await client.terms({ companyId: [id], isTrial: true })).items).toEqual([]);
  await expect(client.terms({ companyId: [] })).rejects.toThrow('companyId must not be empty');
});

test('holders are moved once, and not by a dry run', async () => {
  const relay = await startRelay(core.url);
  const client = clientFor(relay);
  const old = await core.create('package', { moduleKeys: ['venue'] });
  const [first, second] = [await core.company(), await core.company()];
  for (const id of [first, second]) await client.start(id, { packageKey: old.key });
  const move = (id, options) => client.moveHolders(old.id, { toPackageKey: 'pro', companyIds: [id] }, options);

  expect(await move(first, { dryRun: true })).toMatchObject({ moved: 1, modulesLost: ['venue'] });
  await expect(move(first, { dryrun: true })).rejects.toThrow('no option dryrun');
  expect(await client.hasModule(first, 'venue')).toBe(true);
  relay.spoil('drop');
  expect(await move(first, { actor: 'staff-7' })).toMatchObject({ moved: 0, remaining: 0 });
  expect((await core.history(first))[0]).toMatchObject({
    changedBy: 'staff-7',
    entityKey: 'pro',
    entitlementVersion: 3,
  });
  relay.spoil('drop');
  expect(await move(second, { idempotencyKey: 'retire' })).toMatchObject({ moved: 1, remaining: 0 });
  await expect(client.moveHolders(old.key, { toPackageKey: 'pro' })).rejects.toThrow('invalid packageId');
});

test('an operation has its effects, and a conflict its reason, over REST and GraphQL', async () => {
  const client = clientFor(core);
  const id = await core.company();
  await client.start(id, { packageKey: 'pro', paidUntil: feb(1) });
  expect((await client.change(id, { packageKey: 'max' }, { dryRun: true })).effects).toMatchObject({
    modulesGained: ['ai'],
    modulesLost: ['finance'],
  });
  const held = { code: 'conflict', reason: 'slot_held' };
  await expect(client.start(id, { packageKey: 'max' })).rejects.toMatchObject(held);
  const start = `mutation { startSubscription(companyId: "${id}", input: { packageKey: "max" }) { companyId } }`;
  await expect(client.graphql(start)).rejects.toMatchObject(held);
  await expect(client.entitlements(UNKNOWN_ID)).rejects.toMatchObject({ code: 'not_found', reason: undefined });
});

test('the compiler knows the reasons, and the types of the answers', async () => {
  const cwd = tempFolder();
  writeFileSync(
    join(cwd, 'use.mts'),
    `import type { Block, Client, CoreError, Effects, Term } from '${resolve('client/src/index.ts')}';
     export const isHeld = (error: CoreError) => error.reason === 'slot_held';
     export const isMisspelt = (error: CoreError) => error.reason === 'slot_hold';
     export async function use(core: Client): Promise<[Block[], Term[], Effects]> {
       const { endCursor } = await core.terms({ state: ['paused'] });
       return [await core.blocks(''), (await core.terms({ after: endCursor })).items, (await core.pause('')).effects];
     }`,
  );
  const flags = '--noEmit --strict --target es2023 --module nodenext --allowImportingTsExtensions --pretty false';
  const compiling = promisify(execFile)(resolve('node_modules/.bin/tsc'), [...flags.split(' '), 'use.mts'], { cwd });
  const { stdout } = await compiling.catch((failure) => failure);
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^use\.mts\(3,.*"slot_hold".* no overlap/)]);
});
