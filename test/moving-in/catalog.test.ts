import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import * as yaml from 'yaml';
import { command } from '../support/commands.ts';
import { startCore } from '../support/core.ts';

const PRO = {
  key: 'pro',
  name: 'Pro',
  priceMinor: 199,
  currency: 'USD',
  moduleKeys: ['basic', 'reports'],
  rules: [{ resourceKey: 'seats', value: 5 }],
  allowedAddons: ['extra'],
  upgradeTargets: ['max'],
  billingProducts: [{ providerPriceId: 'price_pro' }],
};
const CATALOG = {
  modules: [{ key: 'reports', name: 'Reports', type: 'addon' }],
  resources: [{ key: 'seats', name: 'Seats', type: 'limit' }],
  packages: [PRO, { key: 'max', name: 'Max' }],
  addons: [{ key: 'extra', name: 'Extra', moduleKeys: ['ai'] }],
};

function catalog(core, verb, content, ...options) {
  return command(core, ['catalog', verb, 'c.yaml', ...options], { 'c.yaml': yaml.stringify(content) });
}

async function startSelling() {
  const core = await startCore();
  await core.post('/catalog/apply', { catalog: CATALOG });
  const id = await core.company();
  await core.basic(id, { packageKey: 'pro' });
  await core.addon(id, 'extra');
  return { core, id, owned: () => core.entitlements(id) };
}

test('an export fits the JSON Schema, differs in nothing, and rebuilds the catalog elsewhere', async () => {
  const { core } = await startSelling();
  const { cwd } = await command(core, ['catalog', 'export', '--output', 'c.json']);
  const exported = JSON.parse(readFileSync(join(cwd, 'c.json'), 'utf8'));
  expect(exported.packages.find(({ key }) => key === 'pro')).toMatchObject(PRO);
  const fits = new Ajv2020({ strict: false, validateFormats: false }).compile(
    JSON.parse(readFileSync('catalog.schema.json', 'utf8')),
  );
  expect([exported, CATALOG, { packages: [{ ...PRO, price: 1 }] }].map((file) => fits(file))).toEqual([
    true,
    true,
    false,
  ]);
  expect(await catalog(core, 'diff', exported, '--prune')).toMatchObject({ code: 0, out: ['No difference.'] });

  const other = await startCore();
  expect((await catalog(other, 'apply', exported, '--yes')).code).toBe(0);
  expect(yaml.parse((await command(other, ['catalog', 'export'])).text)).toEqual(exported);
});

test('diff shows fields and companies and exits with 1; apply asks, and bumps a company once', async () => {
  const { core, owned } = await startSelling();
  const file = {
    packages: [{ ...PRO, moduleKeys: ['basic'], rules: [{ resourceKey: 'seats', value: 9 }] }],
    addons: [{ key: 'extra', name: 'Extra', moduleKeys: ['ai', 'venue'] }],
  };
  const { code, out } = await catalog(core, 'diff', file);
  expect(code).toBe(1);
  expect(out).toEqual(
    expect.arrayContaining([
      '~ package pro',
      '    moduleKeys: ["basic","reports"] -> ["basic"]',
      'Companies affected: 1',
      '    1 gain the module venue',
      '    1 lose the module reports',
      '    1 get another limit of seats',
    ]),
  );
  expect(await catalog(core, 'apply', file)).toMatchObject({ code: 1, err: [expect.stringContaining('--yes')] });
  expect((await owned()).entitlementVersion).toBe(3);
  expect((await catalog(core, 'apply', file, '--yes')).out.at(-1)).toBe('Applied.');
  expect(await owned()).toMatchObject({ enabledModules: ['ai', 'basic', 'venue'], entitlementVersion: 4 });
  expect((await core.get('/audit?entityType=catalog')).items).toHaveLength(2);

  await catalog(core, 'apply', CATALOG, '--yes', '--apply-to', 'new_assignments');
  await catalog(core, 'apply', { packages: [{ ...PRO, name: 'Renamed' }] }, '--yes', '--apply-to', 'all');
  expect(await owned()).toMatchObject({ enabledModules: ['ai', 'basic', 'venue'], entitlementVersion: 4 });
});

test('it deletes only with prune, writes all or nothing, and refuses after another change', async () => {
  const { core } = await startSelling();
  const keys = async () => (await core.get('/catalog/file')).packages.map(({ key }) => key);
  const apply = (packages, more) => core.send('POST', '/catalog/apply', { catalog: { packages }, ...more });
  const [fresh, onlyPro] = [{ key: 'new', name: 'New' }, [{ key: 'pro', name: 'Pro' }]];
  await apply(onlyPro);
  expect((await apply([fresh], { prune: true })).error.message).toMatch(/^package pro: .*assigned to companies/);
  expect(await keys()).toEqual(['basic', 'max', 'pro']);

  const { stamp } = await core.post('/catalog/apply?dryRun=true', { catalog: { packages: [fresh] } });
  await core.create('module');
  expect((await apply([fresh], { expectedStamp: stamp })).error.code).toBe('conflict');
  await apply(onlyPro, { prune: true });
  expect(await keys()).toEqual(['pro']);
});

test('a file keeps prices and the fallback, and moves the mark in either order of its entries', async () => {
  const core = await startCore();
  const id = await core.company();
  const prices = [{ billingInterval: 'yearly', currency: 'EUR', priceMinor: 1990.5, region: 'DE' }];
  const marking = (marked) => ({
    packages: [
      { key: 'first', name: 'First', moduleKeys: ['ai'], prices, isFallback: marked === 'first' },
      { key: 'second', name: 'Second', moduleKeys: ['venue'], isFallback: marked === 'second' },
    ],
  });
  for (const [marked, module] of [
    ['first', 'ai'],
    ['second', 'venue'],
    ['first', 'ai'],
  ]) {
    expect((await catalog(core, 'apply', marking(marked), '--yes')).code).toBe(0);
    expect((await core.entitlements(id)).enabledModules).toEqual([module]);
  }
  expect((await core.entitlements(id)).entitlementVersion).toBe(4);

  const exported = yaml.parse((await command(core, ['catalog', 'export'])).text);
  expect(exported.packages.slice(1)).toMatchObject(marking('first').packages);
  expect((await catalog(core, 'diff', exported)).out).toEqual(['No difference.']);
});

test('diff prints warnings, and they refuse nothing', async () => {
  const { core } = await startSelling();
  const file = {
    packages: [
      { ...PRO, allowedAddons: ['ai'] },
      { key: 'empty', name: 'Empty' },
    ],
  };
  expect((await catalog(core, 'diff', file)).out.filter((line) => line.startsWith('Warning')).sort()).toEqual([
    'Warning: 1 holder of package pro has add-on extra, which allowedAddons would not allow',
    'Warning: package empty gives no modules',
  ]);
  expect((await catalog(core, 'apply', file, '--yes')).out.at(-1)).toBe('Applied.');
});

test('a mistake in the file is named, and diff exits with 2', async () => {
  const core = await startCore();
  expect(
    await catalog(core, 'diff', { packages: [{ key: 'a', name: 'A', priceMinor: -1 }, { key: 'b' }] }),
  ).toMatchObject({
    code: 2,
    err: [expect.stringContaining('packages[1].name'), expect.stringContaining('packages[0].priceMinor')],
  });
  const broken = await command(core, ['catalog', 'diff', 'c.yml'], { 'c.yml': 'packages:\n  - key: [a\n' });
  expect(broken).toMatchObject({ code: 2, err: [expect.stringMatching(/c\.yml: .*line \d/)] });
});
