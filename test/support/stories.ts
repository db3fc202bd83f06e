import { beforeAll, beforeEach, expect } from 'vitest';
import { useCore } from './core.ts';

const inMonth = (month) => (day) => `2030-${month}-${String(day).padStart(2, '0')}T00:00:00Z`;
export const [jan, feb, mar, apr, dec] = ['01', '02', '03', '04', '12'].map(inMonth);

const MONTHLY = { currency: 'USD', billingInterval: 'monthly' };

/** A Core with the packages `basic`, `pro` and `max`, on which each test begins on 10 January 2030. */
export function useStories(settings = () => ({})) {
  const core = useCore(() => ({ withClock: true, settings: settings() }));
  beforeAll(async () => {
    await core.create('package', { key: 'pro', priceMinor: 199, ...MONTHLY, moduleKeys: ['basic', 'finance'] });
    await core.create('package', {
      key: 'max',
      priceMinor: 499,
      ...MONTHLY,
      trialDays: 7,
      moduleKeys: ['basic', 'ai'],
    });
    const { addon } = await core.query('{ addon(key: "ai") { id } }');
    await core.patch(`/catalog/addons/${addon.id}`, { trialDays: 14, priceMinor: 49, ...MONTHLY });
  });
  beforeEach(() => core.clock.set(jan(10)));
  return core;
}

/** A new company, with a method for each thing that can be done to it. */
export async function customer(core, fields) {
  const id = await core.company(fields);
  const path = `/companies/${id}`;
  const operate = (operation) => (body) => core.post(`${path}/subscription/${operation}`, body ?? {});
  const acme = {
    id,
    path,
    start: (packageKey, body) => operate('start')({ packageKey, ...body }),
    change: (packageKey, body) => operate('change')({ packageKey, ...body }),
    ...Object.fromEntries(['renew', 'cancel', 'pause', 'resume', 'withdraw'].map((name) => [name, operate(name)])),
    refuse: (operation, body, ...failure) =>
      core.expectFailure('POST', `${path}/subscription/${operation}`, body, ...failure),
    upsert: (body) => core.post(`${path}/${body.addonKey ? 'addons' : 'basic'}`, body),
    schedule: () => core.get(`${path}/schedule`),
    entitlements: () => core.entitlements(id),
    version: async () => (await acme.entitlements()).entitlementVersion,
    /** Each as `[key, start, end]`, with a status other than active and a quantity other than 1 after the key. */
    phases: async () => (await acme.schedule()).phases.map(inShort),
    async expectPhases(...phases) {
      expect(await acme.phases()).toEqual(phases);
    },
    async expectNoChange(call) {
      const before = await acme.schedule();
      await call();
      expect(await acme.schedule()).toEqual(before);
    },
  };
  return acme;
}

export function inShort({ key, status, quantity, startsAt, endsAt }) {
  const label = [key, status !== 'active' && status, quantity !== 1 && `x${quantity}`].filter(Boolean).join(' ');
  return [label, startsAt, endsAt];
}

export const named = (bookings) => bookings.map(({ operation, key }) => `${operation} ${key}`);
