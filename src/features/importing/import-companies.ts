import { randomUUID } from 'node:crypto';
import type { Context, TxContext } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { mistake, mistakes } from '../../platform/errors.ts';
import { changesBetween } from '../../platform/requests/audit-entry.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { addresses } from '../companies/collections/addresses.ts';
import { saveRow } from '../companies/collections/sync.ts';
import { updateCompany } from '../companies/write-company.ts';
import { readMoment } from '../ledger/storage/backlog.ts';
import { Account } from '../ledger/writing/account.ts';
import { withAudit } from '../ledger/writing/audit-terms.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { holdCatalog, openAccounts, peekAtAccounts } from '../ledger/writing/open-accounts.ts';
import { saveAccounts } from '../ledger/writing/save-accounts.ts';
import { auditNew, insertCompanies, newCompanyOf } from './insert.ts';
import { matchRows, type Stored } from './match.ts';
import type { ImportedRow } from './model.ts';
import { giveTerms } from './terms.ts';

export interface ImportedCompany {
  /** Null in a preview, for a new company that brings none. */
  companyId: Uuid | null;
  outcome: 'created' | 'updated' | 'unchanged';
}

/** Writes all the rows or none, and sends no mail. */
export function importCompanies(context: Context, rows: ImportedRow[], isDryRun: boolean): Promise<ImportedCompany[]> {
  return transact(context, async (outer) => {
    // A preview's entries go to a list that is never stored.
    const tx: TxContext = { ...outer, isQuiet: true, audited: isDryRun ? [] : outer.audited };
    const [, matches, moment] = await Promise.all([holdCatalog(tx), matchRows(tx.db, rows), readMoment(tx)]);
    const { now } = moment;
    const ids = [...new Set(matches.flatMap(({ stored }) => stored?.company.id ?? []))];
    const opened = ids.length > 0 ? await (isDryRun ? peekAtAccounts : openAccounts)(tx, ids) : [];
    const accountOf = new Map(opened.map((account) => [account.companyId, account]));
    const cause = causeOf(tx, null, 'migration');

    const plans = matches.map((match) => {
      const { row, stored } = match;
      const id = stored?.company.id ?? row.id ?? randomUUID();
      const account = accountOf.get(id) ?? new Account(firstVersion(id, now), [], moment);
      const fresh = stored ? undefined : newCompanyOf(row, id, now);
      if (fresh) auditNew(tx, fresh);
      const before = account.current;
      withAudit(tx, account, () => giveTerms(account, match, cause));
      const edits = stored ? editsFor(row, stored) : [];
      const outcome: ImportedCompany['outcome'] = fresh
        ? 'created'
        : edits.length > 0 || account.current !== before
          ? 'updated'
          : 'unchanged';
      return { account, fresh, edits, outcome, companyId: isDryRun && fresh && !row.id ? null : id };
    });
    const all = matches.flatMap(({ problems }, at) =>
      problems.map(([field, problem]) => mistake(`rows[${at}].${field}`, problem)),
    );
    if (all.length > 0) throw mistakes(all);
    if (isDryRun) return plans;

    await insertCompanies(
      tx,
      plans.flatMap(({ fresh }) => fresh ?? []),
      now,
    );
    await saveAccounts(
      tx,
      plans.map(({ account }) => account),
    );
    for (const edit of plans.flatMap(({ edits }) => edits)) await edit(tx);
    return plans;
  });
}

function firstVersion(companyId: Uuid, now: Instant): ConstructorParameters<typeof Account>[0] {
  const nothing = {
    updatedBy: null,
    state: null,
    limits: [],
    schedule: null,
    nextChangeAt: null,
    isErased: false,
    catalogSeq: null,
  };
  return { ...nothing, companyId, entitlementVersion: 1, updatedAt: now, recordsSince: now };
}

/** What a row says of an existing company that is new. */
function editsFor(row: ImportedRow, stored: Stored): ((tx: TxContext) => Promise<unknown>)[] {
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
