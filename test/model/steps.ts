import fc from 'fast-check';
import { expect } from 'vitest';
import { spell } from '../support/database.ts';

// Each step is done to the service and to the reference, which must agree on its outcome.

export const HOUR_MS = 3_600_000;

const index = (length) => fc.nat(length - 1);
const hours = fc.option(fc.integer({ min: -2, max: 8 }).map((count) => count * 6));
const status = fc.constantFrom(
  'active',
  'active',
  'active',
  'active',
  'trial',
  'trial',
  'paused',
  'inactive',
  'cancelled',
);
const term = fc.record({ status, startsAt: hours, endsAt: hours }, { requiredKeys: [], noNullPrototype: true });

function outcomeOf(action) {
  try {
    action();
    return 200;
  } catch (thrown) {
    if (typeof thrown !== 'number') throw thrown;
    return thrown;
  }
}

async function agree(response, action) {
  const { status, error } = await response;
  expect(status === 201 ? 200 : status, error?.message).toBe(outcomeOf(action));
}

/** Dates are drawn as hours from the current whole hour, so that they often coincide. */
function withDates(model, fields, format = (ms) => ms) {
  const origin = model.now - (model.now % HOUR_MS);
  const dated = Object.entries(fields).map(([name, value]) => [
    name,
    name.endsWith('At') && value !== null ? format(origin + value * HOUR_MS) : value,
  ]);
  return Object.fromEntries(dated);
}

const pathOf = ({ kind, id }) => `/catalog/${kind}s/${id}`;

const STEPS = {
  upsert: {
    weight: 12,
    draw: { company: index(2), product: index(6), term },
    run({ core, model, company, product, term }) {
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
    draw: { product: index(6), picks: fc.subarray([0, 1, 2, 3]) },
    run({ core, model, product, picks }) {
      const moduleKeys = picks.map((pick) => [...model.modules.keys()][pick]);
      return agree(core.send('PUT', `${pathOf(product)}/modules`, { moduleKeys }), () =>
        model.map(product, moduleKeys),
      );
    },
  },
  switchModule: {
    weight: 1,
    draw: { pick: index(4), isActive: fc.boolean() },
    run({ core, model, pick, isActive }) {
      const module = [...model.modules.values()][pick];
      return agree(core.send('PATCH', pathOf(module), { isActive }), () =>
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
