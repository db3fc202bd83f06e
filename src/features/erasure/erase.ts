import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { conflict, found } from '../../platform/errors.ts';
import { addMutation } from '../../platform/graphql/mutations.ts';
import { clearable, longText, uuid } from '../../platform/input/fields.ts';
import { allowAuditUpkeep, audit } from '../../platform/requests/audit.ts';
import { sortedSet } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { CompanyRef } from '../companies/graphql.ts';
import type { Company } from '../companies/model.ts';
import { lockCompany, selectCompanies, selectProfiles } from '../companies/store.ts';
import { forgetDeliveries } from '../deliveries/forget.ts';
import { describe } from '../ledger/rules/history.ts';
import { termsAndGrants } from '../ledger/rules/holdings.ts';
import { isHeld } from '../ledger/rules/terms.ts';
import type { Account } from '../ledger/writing/account.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { openAccount } from '../ledger/writing/open-accounts.ts';
import { saveAccounts } from '../ledger/writing/save-accounts.ts';
import { scrubbing } from './scrub.ts';

addMutation('eraseCompany', {
  type: CompanyRef,
  description: 'Destroys the names, contacts and free text of an archived company that holds nothing. It is final.',
  args: {
    id: uuid.describe('The company.'),
    reason: clearable(longText).describe('Why, for the audit log. It is kept, so it should name nobody.'),
  },
  run: (context, { id }) => eraseCompany(context, id),
});

function eraseCompany(context: Context, id: Uuid): Promise<Company> {
  return transact(context, async (tx) => {
    const account = await openAccount(tx, id);
    const company = await lockCompany(tx.db, id);
    if (company.erasedAt) return company;
    refuseUnlessErasable(company, account);

    account.note(describe('company_erased', 'company'), causeOf(tx));
    const [[profile]] = await Promise.all([selectProfiles(tx.db, { ids: [id] }), saveAccounts(tx, [account])]);
    await allowAuditUpkeep(tx);
    for (const statement of scrubbing(company, profile)) await statement.execute(tx.db);
    await forgetDeliveries(tx, id);
    const { now } = account;
    await sql`update companies set erased_at = ${now}, updated_at = ${now}, revision = revision + 1 where id = ${id}`.execute(
      tx.db,
    );

    const changes = [{ field: 'erasedAt', before: null, after: now }];
    audit(tx, { entityType: 'company', entityId: id, companyId: id, changes });
    await tx.services.outbox.publish(tx, () => [{ type: 'company.erased', timestamp: now, data: { companyId: id } }]);
    return found((await selectCompanies(tx.db, { ids: [id] }))[0], 'company');
  });
}

function refuseUnlessErasable({ legalHold, status }: Company, { holdings }: Account): void {
  if (legalHold) throw conflict('the company is under a legal hold, so it cannot be erased');
  if (status !== 'archived') throw conflict(`the company is ${status}; only an archived one can be erased`);
  const held = termsAndGrants(holdings).filter(isHeld);
  if (held.length === 0) return;
  const names = sortedSet(held.map(({ kind, key }) => `${kind} ${key}`)).slice(0, 5);
  throw conflict(`the company still holds ${names.join(', ')}; cancel or revoke all that it holds first`);
}
