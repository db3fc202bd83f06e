import { expect } from 'vitest';
import { spell } from '../support/database.ts';
import { allowancesOf } from './reference/amounts.ts';
import { msOf } from './reference/calendar.ts';
import { entitlementsOf, scheduleOf } from './reference/company.ts';

const inWords = ({ operation, kind, key, at }) => `${kind} ${key}: ${operation} on day ${at}`;

const shownAs = (listed) => listed.map(({ shown }) => inWords(shown)).sort();

/** Also teaches the reference the ids of new bookings. */
export function expectSchedule(answer, world, company, outcome) {
  const { phases, bookings, entitlementVersion } = scheduleOf(world, company);
  const fromToday = answer.phases.map((phase) => ({ ...phase, startsAt: Math.max(phase.startsAt ?? 0, world.today) }));
  expect(fromToday, 'phases').toEqual(phases);
  const words = answer.bookings.map(inWords);
  expect(words.toSorted(), 'bookings').toEqual(shownAs(bookings));
  for (const list of outcome ? ['withdrawn', 'restored'] : [])
    expect(answer[list].map(inWords).sort(), list).toEqual(shownAs(outcome[list]));
  expect(answer.entitlementVersion, 'version').toBe(entitlementVersion);
  for (const { booking, shown } of bookings) {
    const index = words.indexOf(inWords(shown));
    words[index] = undefined;
    booking.id = answer.bookings[index].id;
  }
}

export async function read({ send, companyIds }, index, path) {
  const { data, error } = await send('GET', `/companies/${companyIds[index]}/${path}`);
  expect(error).toBeUndefined();
  return data;
}

export async function expectEntitlements(stage, index, expected, day) {
  const query = day === undefined ? '' : `?at=${spell(msOf(day))}`;
  const body = await read(stage, index, `entitlements${query}`);
  expect(body, `entitlements${query}`).toEqual({ companyId: stage.companyIds[index], ...expected });
}

export async function expectModuleFilters({ world, send, companyIds, unique }) {
  for (const key of Object.keys(world.modules)) {
    const { data } = await send('GET', `/companies?moduleKey=${unique(key)}`);
    const owners = companyIds.filter((_, at) =>
      entitlementsOf(world, world.companies[at]).enabledModules.includes(key),
    );
    expect(data.items.map(({ company }) => company.id).sort(), `companies with ${key}`).toEqual(owners.sort());
  }
}

export const READS = {
  entitlements: (stage, index) =>
    expectEntitlements(stage, index, entitlementsOf(stage.world, stage.world.companies[index])),
  async schedule(stage, index) {
    expectSchedule(await read(stage, index, 'schedule'), stage.world, stage.world.companies[index]);
  },
  async allowances(stage, index) {
    if (!stage.metersUsage) return READS.entitlements(stage, index);
    const { allowances } = await read(stage, index, 'allowances');
    expect(allowances, 'allowances').toMatchObject(allowancesOf(stage.world, stage.world.companies[index]));
  },
};

/** Everything is as the reference says, the past has not changed, and the history has every version. */
export async function expectSameInTheEnd(stage) {
  for (const { index, day, body } of stage.past) await expectEntitlements(stage, index, body, day);
  for (const [index, { version }] of stage.world.companies.entries()) {
    for (const check of Object.values(READS)) await check(stage, index);
    const versions = [];
    for (let offset = 0; offset === versions.length; offset += 200) {
      const { history } = await read(stage, index, `history?limit=200&offset=${offset}`);
      versions.push(...history.map(({ entitlementVersion }) => entitlementVersion));
    }
    expect([...new Set([1, ...versions.reverse()])], 'history').toEqual(
      Array.from({ length: version }, (_, at) => at + 1),
    );
  }
}
