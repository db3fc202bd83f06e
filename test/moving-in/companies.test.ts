import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { KEYS, uniqueKey } from '../support/client.ts';
import { command, importCsv } from '../support/commands.ts';
import { startCore } from '../support/core.ts';
import { queueDrained, startSmtp, verified, webhookSettings } from '../support/deliveries.ts';
import { startReceiver } from '../support/receiver.ts';
import { countStatements } from '../support/statements.ts';
import { customer, feb, jan, mar, useStories } from '../support/stories.ts';

const core = useStories();

async function byOldId(oldId, client = core) {
  const { companies } = await client.query(`{ companies(oldIds: ["${oldId}"]) { nodes { id } } }`);
  return companies.nodes[0] && client.get(`/companies/${companies.nodes[0].id}`);
}

test('a file creates companies with their terms, a repeat changes nothing, and an edit only what it says', async () => {
  const file = [
    'Old ID,DISPLAY NAME,Created at,profile.website,Address.Line 1,Package,package.ends_at,Addons,addons.ai.startsAt',
    'm-1,Müller,2019-03-04,https://m.example,"1 Quay\nFloor 2",pro,2030-02-01,"ai, venue",2030-01-20',
  ].join('\n');
  expect((await importCsv(core, file, '--dry-run')).out).toEqual(['Dry run: 1 created, 0 updated, 0 unchanged.']);
  expect(await byOldId('m-1')).toBeUndefined();
  expect(await importCsv(core, file)).toMatchObject({ code: 0, out: ['1 created, 0 updated, 0 unchanged.'] });
  const bundle = await byOldId('m-1');
  expect(bundle).toMatchObject({
    company: { displayName: 'Müller', createdAt: '2019-03-04T00:00:00Z', createdSource: 'migration' },
    profile: { website: 'https://m.example' },
    addresses: [{ line1: '1 Quay\nFloor 2', isPrimary: true }],
  });
  const { id } = bundle.company;
  const owned = { basePackage: 'pro', enabledModules: ['basic', 'finance', 'venue'], entitlementVersion: 2 };
  expect(await core.entitlements(id)).toMatchObject(owned);

  expect((await importCsv(core, file)).out).toEqual(['0 created, 0 updated, 1 unchanged.']);
  expect(await byOldId('m-1')).toEqual(bundle);
  const edit = await importCsv(core, 'No.,Town,name\nm-1,Bonn,', '--map', 'No.=oldId', '--map', 'Town=address.city');
  expect(edit.out).toEqual(['0 created, 1 updated, 0 unchanged.']);
  expect(await byOldId('m-1')).toMatchObject({
    company: { displayName: 'Müller' },
    addresses: [{ line1: '1 Quay\nFloor 2', city: 'Bonn' }],
  });
  expect(await core.entitlements(id)).toMatchObject(owned);
  await core.clock.set(feb(1));
  expect((await core.entitlements(id)).enabledModules).toEqual(['ai', 'venue']);
});

test('a row with no status keeps a pause, a trial and a cancellation, and a dry run names its company', async () => {
  const [paused, trying, gone] = [await customer(core), await customer(core), await customer(core)];
  await trying.start('max', { trial: true });
  for (const acme of [paused, gone]) await acme.start('max');
  await paused.pause();
  await gone.cancel();
  const file = `id,package,package.quantity\n${paused.id},max,7\n${trying.id},max,7\n${gone.id},max,`;
  expect((await importCsv(core, file, '--dry-run')).out).toEqual([
    `line 2: changes ${paused.id}`,
    `line 3: changes ${trying.id}`,
    'Dry run: 0 created, 2 updated, 1 unchanged.',
  ]);
  await importCsv(core, file);
  for (const acme of [paused, gone]) expect((await acme.entitlements()).hasBasic).toBe(false);
  await trying.expectPhases(['max trial x7', jan(10), jan(17)]);
});

const NAME = 'Café’s €; Co';
const WINDOWS = Buffer.from('"Caf\xe9\x92s \x80; Co"', 'latin1');
test.each([
  ['semicolons under a title', (id) => `Customers\r\n;\r\n\r\noldId;name\r\n${id};"${NAME}"\r\n;\r\n`],
  ['tabs in UTF-16', (id) => Buffer.from(`\ufeffoldId\tname\r\n${id}\t${NAME}\r\n`, 'utf16le')],
  ['Windows-1252', (id) => Buffer.concat([Buffer.from(`oldId,name\n${id},`), WINDOWS])],
])('it reads %s', async (_, fileOf) => {
  const oldId = uniqueKey();
  expect((await importCsv(core, fileOf(oldId))).code).toBe(0);
  expect((await byOldId(oldId)).company.displayName).toBe(NAME);
});

test('a file that is partly UTF-8 is refused, not read as another encoding', async () => {
  const { err } = await importCsv(core, Buffer.concat([Buffer.from('oldId,name\na,Müller\nb,'), WINDOWS]));
  expect(err).toEqual(['platform-core: in.csv is not all valid UTF-8; save it again as UTF-8']);
});

test('every bad row is listed by line and field, in any batch, and nothing is written', async () => {
  const good = Array.from({ length: 300 }, (_, n) => `good-${n},Good,,,`);
  const rows = [
    'oldId,name,email,createdAt,package',
    'a,"Two\nlines",nope,,',
    '1.2E+11,Rounded,,,',
    'c,Dated,,01/02/2024,',
    ...good,
    'd,Sold,,,gold',
    'good-0,Again,,,',
  ];
  const { code, err } = await importCsv(core, rows.join('\n'));
  expect([code, ...err]).toEqual([
    1,
    expect.stringMatching(/^line 2: email must be/),
    expect.stringMatching(/^line 4: oldId is 1.2E\+11, which a spreadsheet has rounded/),
    expect.stringMatching(/^line 5: createdAt is ambiguous/),
    expect.stringMatching(/^line 306: package gold: .*not found/),
    'line 307: oldId names the same company as line 6',
    'platform-core: 5 of the rows cannot be imported, so nothing was written',
  ]);
  expect(await byOldId('good-1')).toBeUndefined();
});

test('an unknown column stops it by name unless it is skipped, and a reader may not import', async () => {
  const file = 'slug,name,Shoe size\nshoes,Shoes,44';
  expect(await importCsv(core, file)).toMatchObject({ code: 1, err: [expect.stringContaining('column "Shoe size"')] });
  const asReader = await command(core, ['import', 'companies', 'f', '--skip-unknown'], { f: file }, KEYS.reader);
  expect(asReader).toMatchObject({ code: 1, err: [expect.stringContaining('reader')] });
  expect((await importCsv(core, file, '--skip-unknown')).out).toEqual(['1 created, 0 updated, 0 unchanged.']);
});

test('an import sends webhooks and no mail', async () => {
  const [receiver, { mails, settings }] = [await startReceiver(), await startSmtp()];
  const own = await startCore({ settings: { ...settings, ...webhookSettings(receiver) } });
  const row = { oldId: 'a', displayName: 'A', email: 'a@example.com', package: { key: 'basic' } };
  await own.post('/company-imports', { rows: [row] });
  await own.post('/company-imports', { rows: [{ ...row, status: 'active', addons: [{ key: 'ai' }] }] });
  await queueDrained(own.databaseUrl);
  expect(verified(receiver).map(({ type }) => type)).toEqual(
    expect.arrayContaining(['company.created', 'company.status_changed', 'entitlements.changed']),
  );
  expect(mails).toEqual([]);
});

test('a batch of new companies takes as many statements as one', async () => {
  const countFor = (length) =>
    countStatements(core, () => {
      const row = () => ({ oldId: uniqueKey(), displayName: 'A', address: { city: 'Oslo' }, package: { key: 'pro' } });
      return core.post('/company-imports', { rows: Array.from({ length }, row) });
    });
  await countFor(1);
  expect(await countFor(50)).toBe(await countFor(1));
});

test('an export is filtered, keeps formulas as text, and imports back unchanged here and whole elsewhere', async () => {
  const oldId = uniqueKey();
  const fields = {
    displayName: '=1+1',
    oldId,
    phone: '+47 1',
    legalName: "'=x",
    slug: "'1E+5",
    metadata: { tier: 'a,"b"' },
  };
  const acme = await customer(core, { ...fields, addresses: [{ city: 'Oslo' }] });
  await acme.start('basic', { paidUntil: mar(1), quantity: 3 });
  await acme.cancel({ at: 'period_end' });
  await acme.upsert({ addonKey: 'venue', status: 'active', startsAt: feb(1) });
  const { text, err } = await command(core, ['export', 'companies', '--old-id', oldId], {}, KEYS.reader);
  expect(err).toEqual([`${acme.id} has a booking or a later term that the file leaves out`]);
  expect(parse(text, { bom: true, columns: true })).toMatchObject([
    { displayName: "'=1+1", phone: "'+47 1", package: 'basic', 'package.endsAt': mar(1), addons: 'venue' },
  ]);
  await acme.expectNoChange(async () =>
    expect((await importCsv(core, text)).out).toEqual(['0 created, 0 updated, 1 unchanged.']),
  );

  const other = await startCore({ withClock: true });
  await other.clock.set(jan(10));
  await importCsv(other, text);
  expect((await byOldId(oldId, other)).company).toMatchObject({ ...fields, id: acme.id });
  expect((await command(other, ['export', 'companies'])).text).toBe(text);
});
