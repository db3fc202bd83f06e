import { sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { readClock } from '../../platform/database/expressions.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { transact } from '../../platform/database/transaction.ts';
import { audit } from '../../platform/requests/audit.ts';
import { keysOf, sortedSet } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { readCatalog } from '../catalog/store.ts';
import type { ModuleChange, OwnershipChange } from '../ledger/writing/account.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { forEachAccount } from '../ledger/writing/for-each-account.ts';
import { holdCatalog } from '../ledger/writing/open-accounts.ts';
import type { Edit } from './edit.ts';
import { entryChanges, eventsOf, raiseRevisions } from './entry-changes.ts';
import { companiesReached } from './holders.ts';
import { auditOfEdit, type Outcome as EditOutcome } from './outcome.ts';

const SAMPLE_SIZE = 10;

/** The database refuses a catalog change from a replica that is too old to know of schedules. */
const NAME_FORMAT = sql`set_config('platform_core.format', '2', true)`;

export interface Effect {
  key: string;
  effect: 'gained' | 'lost' | 'limit_changed';
  companies: number;
}

/** What a change does to companies. */
export interface Impact extends ModuleChange {
  affectedCompanies: number;
  effects: Map<string, Effect>;
  sample: (OwnershipChange & { companyId: Uuid })[];
}

export interface Outcome extends EditOutcome {
  impact: Impact;
  /** How many companies the edit's repins changed. */
  repinned: number;
}

/** Makes an edit and, in the same transaction, bumps exactly the companies that it affects. */
export function changeCatalog(context: Context, edit: Edit): Promise<Outcome> {
  return transact(context, async (tx) => {
    // Waits for assignments in flight and keeps new ones out, so that no holder is missed.
    await sql`select pg_advisory_xact_lock(${LOCKS.catalog}, 0), ${NAME_FORMAT}`.execute(tx.db);
    const outcome = await carryOut(tx, edit, false);
    audit(tx, auditOfEdit(outcome, outcome.repinned));
    const now = await readClock(tx.db);
    await tx.services.outbox.publish(tx, () => eventsOf(outcome.changes, now));
    return outcome;
  });
}

/** The same work, undone at the end. It locks no company, so upserts go on meanwhile. */
export function previewChange(context: Context, edit: Edit): Promise<Outcome> {
  return transact(context, async (tx) => {
    await holdCatalog(tx);
    await sql`savepoint preview`.execute(tx.db);
    const outcome = await carryOut(tx, edit, true);
    await sql`rollback to savepoint preview`.execute(tx.db);
    return outcome;
  });
}

async function carryOut(tx: TxContext, edit: Edit, isDryRun: boolean): Promise<Outcome> {
  const before = await readCatalog(tx);
  const edited = await edit(tx.db, before);
  const written = await readCatalog(tx);
  const changes = entryChanges(before, written);
  const after = !isDryRun && (await raiseRevisions(tx.db, changes)) ? await readCatalog(tx) : written;

  const impact: Impact = { affectedCompanies: 0, effects: new Map(), modulesGained: [], modulesLost: [], sample: [] };
  const companies = companiesReached(before, after, edited);
  const cause = causeOf(tx, null, 'catalog');
  let repinned = 0;
  if (companies) {
    await forEachAccount(tx, { companies, catalog: before, isDryRun }, (account) => {
      const holdings = (edited.repins ?? []).reduce((next, { apply }) => apply(next), account.holdings);
      if (holdings !== account.holdings) repinned++;
      const change = account.follow(after, edited.key, cause, holdings);
      if (change) addTo(impact, account.companyId, change);
    });
  }
  return { edited, before, after, changes, impact, repinned };
}

function addTo(impact: Impact, companyId: Uuid, change: OwnershipChange): void {
  if (impact.affectedCompanies++ < SAMPLE_SIZE) impact.sample.push({ companyId, ...change });
  const keysByEffect = {
    gained: change.modulesGained,
    lost: change.modulesLost,
    limit_changed: change.limitsChanged.map(({ resourceKey }) => resourceKey),
  };
  for (const effect of keysOf(keysByEffect)) {
    for (const key of keysByEffect[effect]) {
      const name = `${effect} ${key}`;
      impact.effects.set(name, { key, effect, companies: (impact.effects.get(name)?.companies ?? 0) + 1 });
    }
  }
  for (const list of ['modulesGained', 'modulesLost'] as const) {
    if (change[list].some((key) => !impact[list].includes(key)))
      impact[list] = sortedSet([...impact[list], ...change[list]]);
  }
}
