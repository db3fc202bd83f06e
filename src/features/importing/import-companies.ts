import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { transact } from '../../platform/database/transaction.ts';
import { mistake, mistakes } from '../../platform/errors.ts';
import { changesBetween } from '../../platform/requests/audit-entry.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { blockOrLiftFor } from '../blocks/suspension.ts';
import { addresses } from '../companies/collections/addresses.ts';
import { saveRow } from '../companies/collections/sync.ts';
import { updateCompany } from '../companies/write-company.ts';
import { changeMany, type OpenAccounts } from '../ledger/change.ts';
import { causeOf } from '../ledger/model/history.ts';
import { auditNew, insertCompanies, type NewCompany, newCompanyOf } from './insert.ts';
import { type Match, matchRows, type Stored } from './match.ts';
import type { ImportedRow } from './model.ts';
import { giveTerms } from './terms.ts';

export interface ImportedCompany {
  /** Null in a preview, for a new company that brings none. */
  companyId: Uuid | null;
  outcome: 'created' | 'updated' | 'unchanged';
}

interface Plan extends ImportedCompany {
  fresh: NewCompany | undefined;
  edits: ((tx: TxContext) => Promise<unknown>)[];
}

/** Writes all the rows or none, and sends no mail. */
export function importCompanies(context: Context, rows: ImportedRow[], isDryRun: boolean): Promise<ImportedCompany[]> {
  return transact(context, async (outer) => {
    // A preview's entries go to a list that is never stored.
    const tx: TxContext = { ...outer, isQuiet: true, audited: isDryRun ? [] : outer.audited };
    // A new company has no row to lock, so imports take turns. The second then finds what the first has written.
    if (!isDryRun) await sql`select pg_advisory_xact_lock(${LOCKS.import}, 0)`.execute(tx.db);
    const matches = await matchRows(tx.db, rows);
    const ids = matches.flatMap(({ stored }) => stored?.company.id ?? []);
    const plans = await changeMany(tx, ids, (open) => sellAndCreate(tx, open, matches, isDryRun), { isDryRun });
    for (const edit of isDryRun ? [] : plans.flatMap(({ edits }) => edits)) await edit(tx);
    return plans;
  });
}

async function sellAndCreate(tx: TxContext, open: OpenAccounts, matches: Match[], isDryRun: boolean): Promise<Plan[]> {
  const cause = causeOf(tx, { source: 'migration' });
  const plans = matches.map((match): Plan => {
    const { row, stored } = match;
    if (!stored) {
      const fresh = newCompanyOf(row, row.id ?? randomUUID(), open.now);
      const account = open.add(fresh.company, open.now);
      giveTerms(account, match, cause);
      blockOrLiftFor(tx, account, fresh.company.status);
      auditNew(tx, fresh);
      return { fresh, edits: [], outcome: 'created', companyId: isDryRun && !row.id ? null : account.companyId };
    }
    const { id } = stored.company;
    const account = open.accounts.get(id) ?? open.add(stored.company, open.now);
    giveTerms(account, match, cause);
    const edits = editsFor(row, stored);
    const outcome = edits.length + account.amendments.length > 0 ? 'updated' : 'unchanged';
    return { fresh: undefined, edits, outcome, companyId: id };
  });
  const all = matches.flatMap(({ problems }, at) =>
    problems.map(([field, problem]) => mistake(`rows[${at}].${field}`, problem)),
  );
  if (all.length > 0) throw mistakes(all);
  const created = plans.flatMap(({ fresh }) => fresh ?? []);
  if (!isDryRun) await insertCompanies(tx, created, open.now);
  return plans;
}

/** What a row says of an existing company that is new. */
function editsFor(row: ImportedRow, stored: Stored): Plan['edits'] {
  const { id, displayName, createdAt, profile, address, package: base, addons, ...texts } = row;
  const fields = { ...texts, ...(displayName && { displayName }) };
  const target = stored.addresses.find(({ isPrimary }) => isPrimary) ?? stored.addresses[0];
  const differs = (old: object | undefined, sent: object | null | undefined) =>
    Boolean(sent) && changesBetween(old ?? {}, sent ?? {}, []).length > 0;
  const place = target ? { ...address, id: target.id } : { isPrimary: true, ...address };
  const editCompany = (tx: TxContext) =>
    updateCompany(tx, stored.company.id, { ...fields, profile: profile ?? undefined });
  const editAddress = (tx: TxContext) => saveRow(tx, addresses, stored.company.id, place);
  return [
    ...(differs(stored.company, fields) || differs(stored.profile, profile) ? [editCompany] : []),
    ...(differs(target, address) ? [editAddress] : []),
  ];
}
