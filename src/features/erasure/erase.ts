import { sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { transactFor } from '../../platform/database/transaction.ts';
import { conflict, found } from '../../platform/errors.ts';
import { allowAuditUpkeep, audit } from '../../platform/requests/audit.ts';
import { sortedSet } from '../../platform/values/objects.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Company } from '../companies/model.ts';
import { lockCompany, selectCompanies, selectProfiles } from '../companies/store.ts';
import { forgetDeliveries } from '../deliveries/forget.ts';
import { changeAlone, eraseFromLedger } from '../ledger/change.ts';
import type { Account } from '../ledger/model/account.ts';
import { causeOf } from '../ledger/model/history.ts';
import { termsAndGrants } from '../ledger/model/holdings.ts';
import { isHeld } from '../ledger/model/term.ts';
import { lockUsage } from '../usage/store.ts';
import { contactsOf, ERASED_ACTOR, scrubbersOf, scrubbing } from './scrub.ts';

/** A repeat scrubs again, since text may have reached the company's rows by hand meanwhile. */
export function eraseCompany(context: Context, id: Uuid): Promise<Company> {
  return transactFor(context, id, async (tx) => {
    // In the order of a billing sync.
    await sql`select from billing_customers where customer_id = (select stripe_customer_id from companies where id = ${id}) for update`.execute(
      tx.db,
    );
    const { company, contacts, now } = await changeAlone(tx, id, recordErasure);
    await Promise.all([lockUsage(tx.db, { ids: [id] }), allowAuditUpkeep(tx)]);
    // Only a busy company's usage is long, but it can be millions of events.
    await sql`set local statement_timeout = 0`.execute(tx.db);
    await eraseFromLedger(tx, id, scrubbersOf(contacts));
    for (const statement of scrubbing(company, contacts, now)) await statement.execute(tx.db);
    await forgetDeliveries(tx, id);
    return found((await selectCompanies(tx.db, { ids: [id] }))[0], 'company');
  });
}

async function recordErasure(
  account: Account,
  tx: TxContext,
): Promise<{ company: Company; contacts: string[]; now: Instant }> {
  const { companyId: id, now } = account;
  const [company, [profile]] = await Promise.all([lockCompany(tx.db, id), selectProfiles(tx.db, { ids: [id] })]);
  refuseUnlessErasable(company, account);
  const contacts = contactsOf(company, profile);
  if (!company.erasedAt) {
    account.erase(causeOf(tx));
    const changes = [{ field: 'erasedAt', before: null, after: now }];
    const changedBy = contacts.includes(tx.changedBy.toLowerCase()) ? ERASED_ACTOR : tx.changedBy;
    audit(tx, { entityType: 'company', entityId: id, companyId: id, changes }, { ...tx, changedBy });
    await tx.services.outbox.publish(tx, () => [{ type: 'company.erased', timestamp: now, data: { companyId: id } }]);
  }
  return { company, contacts, now };
}

function refuseUnlessErasable({ legalHold, status }: Company, { holdings }: Account): void {
  if (legalHold) throw conflict('legal_hold', 'the company is under a legal hold, so it cannot be erased');
  if (status !== 'archived')
    throw conflict('company_not_archived', `the company is ${status}; only an archived one can be erased`);
  const held = termsAndGrants(holdings).filter(isHeld);
  if (held.length === 0) return;
  const names = sortedSet(held.map(({ kind, key }) => `${kind} ${key}`)).slice(0, 5);
  throw conflict(
    'company_holds_products',
    `the company still holds ${names.join(', ')}; cancel or revoke all that it holds first`,
  );
}
