import fc from 'fast-check';
import { expect, test } from 'vitest';
import { uniqueKey } from '../support/client.ts';
import { useCore } from '../support/core.ts';
import { spell } from '../support/database.ts';
import { Reference } from './reference.ts';
import { runStep, step } from './steps.ts';

const core = useCore({ withClock: true });

async function freshWorld() {
  const model = new Reference(core.clock.ms);
  for (let count = 0; count < 4; count++) {
    const module = await core.create('module');
    model.modules.set(module.key, { ...module, kind: 'module' });
  }
  for (const [letter, fields] of [
    ['a', { type: 'limit' }],
    ['b', { type: 'quota', resetPeriod: 'daily' }],
  ]) {
    model.resources.push({
      ...(await core.create('resource', { key: uniqueKey(letter), ...fields })),
      kind: 'resource',
    });
  }
  for (const [index, kind] of ['package', 'addon', 'package', 'addon', 'package', 'addon'].entries()) {
    const moduleKeys = [[...model.modules.keys()][index % 4]];
    const rules = model.resources.map(({ key }) => ({ resourceKey: key, value: index + 2, perUnit: index > 2 }));
    const product = await core.create(kind, { moduleKeys, rules, trialDays: index < 2 ? 1 : null });
    model.products.set(product.key, { ...product, kind });
  }
  for (let count = 0; count < 2; count++) model.addCompany(await core.company());
  return model;
}

async function expectSameEntitlements(model) {
  for (const company of model.companies) {
    expect(await core.get(`/companies/${company.id}/allowances`)).toEqual({ allowances: model.allowances(company) });
    expect(await core.entitlements(company.id)).toEqual(model.body(company));
  }
}

async function expectSamePast(past) {
  for (const { at, body } of past)
    expect(await core.get(`/companies/${body.companyId}/entitlements?at=${at}`)).toEqual(body);
}

async function expectGaplessHistory(company) {
  const versions = (await core.history(company.id)).map((entry) => entry.entitlementVersion).reverse();
  expect([1, ...new Set(versions)]).toEqual(Array.from({ length: company.version }, (_, index) => index + 1));
}

test('random upserts, grants, usage, catalog edits and passing time match the reference model', {
  timeout: 600_000,
}, async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 60 }), async (steps) => {
      const model = await freshWorld();
      const past = [];
      for (const drawn of steps) {
        model.pass(1000);
        await core.clock.pass(1);
        await runStep(core, model, drawn);
        await core.clock.set(spell(model.now));
        if (drawn.thenRead) await expectSameEntitlements(model);
        past.push(...model.companies.map((company) => ({ at: spell(model.now), body: model.body(company) })));
      }
      await expectSamePast(past);
      await expectSameEntitlements(model);
      for (const company of model.companies) await expectGaplessHistory(company);
    }),
    { seed: Number(process.env.MODEL_SEED ?? 2026), numRuns: Number(process.env.MODEL_RUNS ?? 20), endOnFailure: true },
  );
});
