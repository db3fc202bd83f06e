import { sql } from 'kysely';
import { createUnit } from '../src/features/business-units/store.ts';
import { selectCompanies } from '../src/features/companies/store.ts';
import { createCompany } from '../src/features/companies/write-company.ts';
import type { TermInput } from '../src/features/subscriptions/upserts/model.ts';
import { upsertCompanyAddon, upsertSubscription } from '../src/features/subscriptions/upserts/upsert.ts';
import type { Context } from '../src/platform/context.ts';
import { LOCKS } from '../src/platform/database/locks.ts';
import { transact } from '../src/platform/database/transaction.ts';
import { addDays, instantFromMs } from '../src/platform/values/time.ts';
import { DEMO_IDS } from './demo-ids.ts';

interface DemoCompany {
  id: string;
  displayName: string;
  description: string;
  city: string;
  country: string;
  base?: TermInput;
  addons: Record<string, TermInput>;
}

function demoCompanies(): DemoCompany[] {
  const today = instantFromMs(new Date().setUTCHours(0, 0, 0, 0));
  const days = (from: number, to: number) => ({ startsAt: addDays(today, from), endsAt: addDays(today, to) });
  const openEnded = { status: 'active', startsAt: addDays(today, -90) } as const;
  return [
    {
      id: DEMO_IDS.baseOnly,
      displayName: 'Demo Base Only',
      description: 'Has the base package and nothing else.',
      city: 'Singapore',
      country: 'Singapore',
      base: openEnded,
      addons: {},
    },
    {
      id: DEMO_IDS.addonsOnly,
      displayName: 'Demo Add-ons Only',
      description: 'Has two add-ons and no base package.',
      city: 'Jakarta',
      country: 'Indonesia',
      addons: { finance: openEnded, market: { status: 'active', ...days(-30, 335) } },
    },
    {
      id: DEMO_IDS.trial,
      displayName: 'Demo Trial',
      description: 'Is trying the base package and the AI add-on for two weeks.',
      city: 'Lisbon',
      country: 'Portugal',
      base: { status: 'trial', ...days(0, 14) },
      addons: { ai: { status: 'trial', ...days(0, 14) } },
    },
    {
      id: DEMO_IDS.scheduled,
      displayName: 'Demo Scheduled Start',
      description: 'Has bought the touring add-on, which starts in a week.',
      city: 'Osaka',
      country: 'Japan',
      base: openEnded,
      addons: { touring: { status: 'active', ...days(7, 372) } },
    },
    {
      id: DEMO_IDS.expired,
      displayName: 'Demo Expired Term',
      description: 'Had the base package until last month.',
      city: 'Montréal',
      country: 'Canada',
      base: { status: 'active', ...days(-395, -30) },
      addons: {},
    },
  ];
}

export async function hasDemo({ db }: Context): Promise<boolean> {
  return (await selectCompanies(db, { ids: Object.values(DEMO_IDS) })).length > 0;
}

/** Adds the demo companies, all or none, unless they are there already. */
export function seedDemo(context: Context): Promise<void> {
  return transact(context, async (tx) => {
    await sql`select pg_advisory_xact_lock(${LOCKS.demo}, 0)`.execute(tx.db);
    if (await hasDemo(tx)) return;
    for (const { id, displayName, description, city, country, base, addons } of demoCompanies()) {
      await createCompany(tx, {
        id,
        displayName,
        legalName: `${displayName} Ltd`,
        status: 'active',
        profile: { description, industry: 'Entertainment', website: 'https://example.com' },
        addresses: [{ city, country, isPrimary: true }],
      });
      await createUnit(tx, id, { name: 'Head office', code: 'HQ' });
      if (base) await upsertSubscription(tx, id, { ...base, source: 'demo' });
      for (const [addonKey, term] of Object.entries(addons)) {
        await upsertCompanyAddon(tx, id, { ...term, addonKey, source: 'demo' });
      }
    }
  });
}
