import fc from 'fast-check';
import { expect } from 'vitest';

export const HOUR_MS = 3_600_000;

export const index = (length) => fc.nat(length - 1);
export const hours = fc.option(fc.integer({ min: -2, max: 8 }).map((count) => count * 6));
export const status = fc.constantFrom(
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
export const term = fc.record(
  { status, startsAt: hours, endsAt: hours, quantity: fc.integer({ min: 1, max: 3 }) },
  { requiredKeys: [], noNullPrototype: true },
);

export function outcomeOf(action) {
  try {
    action();
    return 200;
  } catch (thrown) {
    if (typeof thrown !== 'number') throw thrown;
    return thrown;
  }
}

export async function agree(response, action) {
  const { status, error } = await response;
  expect(status === 201 ? 200 : status, error?.message).toBe(outcomeOf(action));
}

/** Dates are drawn as hours from the current whole hour, so that they often coincide. */
export function withDates(model, fields, format = (ms) => ms) {
  const origin = model.now - (model.now % HOUR_MS);
  const dated = Object.entries(fields).map(([name, value]) => [
    name,
    name.endsWith('At') && value !== null ? format(origin + value * HOUR_MS) : value,
  ]);
  return Object.fromEntries(dated);
}

/** Previews a catalog change and then makes it. The preview must count the bumps that follow. */
export async function previewThenChange(core, method, path, body, action) {
  const preview = await core.send(method, `${path}?dryRun=true`, body);
  let bumps = 0;
  await agree(core.send(method, path, body), () => {
    bumps = action();
  });
  expect(preview.data?.affectedCompanies ?? 0).toBe(bumps);
}

export const applyTo = fc.constantFrom('all', 'new_assignments');
export const pathOf = ({ kind, id }) => `/catalog/${kind}s/${id}`;
