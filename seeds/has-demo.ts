import { selectCompanies } from '../src/features/companies/store.ts';
import type { Context } from '../src/platform/context.ts';
import { DEMO_IDS } from './demo-ids.ts';

export async function hasDemo({ db }: Context): Promise<boolean> {
  return (await selectCompanies(db, { ids: Object.values(DEMO_IDS) })).length > 0;
}
