import fc from 'fast-check';
import { expect } from 'vitest';
import { spell } from '../support/database.ts';
import { AMOUNT_STEPS } from './amount-steps.ts';
import { agree, applyTo, HOUR_MS, index, pathOf, previewThenChange, term, withDates } from './step-tools.ts';

// Each step is done to the service and to the reference, which must agree on its outcome.

const STEPS = {
  ...AMOUNT_STEPS,
  upsert: {
    weight: 12,
    draw: { company: index(2), product: index(6), term, drops: fc.boolean() },
    run({ core, model, company, product, term, drops }) {
      if (product.kind === 'package') term = { ...term, dropIncompatibleAddons: drops };
      const [segment, field] = product.kind === 'package' ? ['basic', 'packageKey'] : ['addons', 'addonKey'];
      const body = { [field]: product.key, ...withDates(model, term, spell) };
      return agree(core.send('POST', `/companies/${company.id}/${segment}`, body), () =>
        model.upsert(company, { key: product.key, ...withDates(model, term) }),
      );
    },
  },
  pass: {
    weight: 4,
    draw: { hours: fc.constantFrom(6, 6, 12, 24, 48) },
    // To the whole hour, where the boundaries are.
    run: ({ model, hours }) => model.pass(hours * HOUR_MS - (model.now % HOUR_MS)),
  },
  map: {
    weight: 3,
    draw: { product: index(6), picks: fc.subarray([0, 1, 2, 3]), applyTo },
    run({ core, model, product, picks, applyTo }) {
      const moduleKeys = picks.map((pick) => [...model.modules.keys()][pick]);
      return previewThenChange(core, 'PUT', `${pathOf(product)}/modules`, { moduleKeys, applyTo }, () =>
        model.map(product, moduleKeys, applyTo),
      );
    },
  },
  switchModule: {
    weight: 1,
    draw: { pick: index(4), isActive: fc.boolean() },
    run({ core, model, pick, isActive }) {
      const module = [...model.modules.values()][pick];
      return previewThenChange(core, 'PATCH', pathOf(module), { isActive }, () =>
        model.edit(() => Object.assign(module, { isActive })),
      );
    },
  },
  switchProduct: {
    weight: 1,
    draw: { product: index(6), isActive: fc.boolean() },
    run: ({ core, product, isActive }) =>
      agree(core.send('PATCH', pathOf(product), { isActive }), () => Object.assign(product, { isActive })),
  },
  migrate: {
    weight: 1,
    draw: { product: index(6) },
    run: ({ core, model, product }) =>
      previewThenChange(core, 'POST', `${pathOf(product)}/migrate-holders`, {}, () => model.migrate(product)),
  },
  restrict: {
    weight: 2,
    draw: {
      product: index(6),
      allowed: fc.option(fc.subarray([1, 3, 5])),
      targets: fc.oneof(fc.constant(null), fc.subarray([0, 2, 4])),
      requiresBasePackage: fc.constantFrom(false, false, true),
    },
    run({ core, model, product, allowed, targets, requiresBasePackage }) {
      const keysAt = (picks) =>
        picks?.map((pick) => [...model.products.keys()][pick]).filter((key) => key !== product.key) ?? null;
      const lists = product.kind === 'package' && { allowedAddons: keysAt(allowed), upgradeTargets: keysAt(targets) };
      const rules = { requiresBasePackage, ...lists };
      return agree(core.send('PATCH', pathOf(product), rules), () => model.restrict(product, rules));
    },
  },
  project: {
    weight: 1,
    draw: { company: index(2), hours: fc.integer({ min: 1, max: 60 }) },
    async run({ core, model, company, hours }) {
      const at = model.now - (model.now % HOUR_MS) + hours * HOUR_MS;
      const projected = await core.get(`/companies/${company.id}/entitlements?at=${spell(at)}`);
      expect(projected).toEqual({ ...model.body(model.future(company, at), at), entitlementVersion: null });
    },
  },
  repair: {
    weight: 1,
    draw: { company: index(2) },
    run: ({ core, model, company }) =>
      agree(core.send('POST', `/companies/${company.id}/entitlements/repair`), () => model.bump(company)),
  },
};

export const step = fc.oneof(
  ...Object.entries(STEPS).map(([name, { weight, draw }]) => ({
    weight,
    // Reading settles a company, so some steps are followed by no read.
    arbitrary: fc.record({ name: fc.constant(name), thenRead: fc.boolean(), ...draw }),
  })),
);

export function runStep(core, model, { name, company, product, ...drawn }) {
  return STEPS[name].run({
    core,
    model,
    company: model.companies[company],
    product: [...model.products.values()][product],
    ...drawn,
  });
}
