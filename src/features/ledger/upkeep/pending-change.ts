import { sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import { companyIdBatches } from '../../../platform/database/batches.ts';
import { countRows, isAnyRow, readClock } from '../../../platform/database/expressions.ts';
import { conflict } from '../../../platform/errors.ts';
import { inBackground } from '../../../platform/requests/priority.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type CatalogChange, isObjectedTo, type Objection } from '../model/catalog-change.ts';
import type { OwnershipChange } from '../model/comparison.ts';
import { addToBacklog } from '../store/backlog.ts';
import {
  type Backlog,
  type Companies,
  companiesReached,
  distinct,
  holdersOf,
  keepersOfModule,
  keepersOfResource,
} from '../store/holders.ts';
import { openAccounts } from '../store/open.ts';
import { beginCatchingUp } from './catch-up.ts';

/** A catalog change that has joined the backlog, with the companies that it may concern. */
export interface PendingChange {
  count(): Promise<number>;
  /** Has the companies follow the change: a few at once, and many after the commit. */
  begin(): Promise<void>;
  /** What the change would do to each company. It saves nothing, and needs no lock. */
  tryOnEach(): AsyncGenerator<[Uuid, OwnershipChange]>;
}

/** Adds a change to the backlog unless it reaches nobody, and then refuses it if any company's holdings object. */
export async function enqueueChange(
  tx: TxContext,
  substance: Omit<CatalogChange, 'seq' | 'at'>,
  backlog: Backlog,
  objections: readonly Objection[],
): Promise<PendingChange | undefined> {
  const companies = companiesReached(substance, backlog);
  const reachesAnyone = companies && (await isAnyRow(tx.db, companies));
  const change = reachesAnyone && (await addToBacklog(tx, { ...substance, at: await readClock(tx.db) }));
  for (const objection of objections) await refuseIfObjected(tx, objection, change ? [...backlog, change] : backlog);
  if (!change) return undefined;
  return {
    count: () => countRows(tx.db, sql`from (${distinct(companies)}) reached`),
    begin: () => beginCatchingUp(tx, change, { isOnlyOne: backlog.length === 0 }),
    async *tryOnEach() {
      for await (const ids of companyIdBatches(tx.db, distinct(companies))) {
        for (const { account } of (await inBackground(() => openAccounts(tx, ids, 'none'))).opened) {
          const difference = account.follow(change);
          if (difference) yield [account.companyId, difference];
        }
      }
    },
  };
}

/** Stored terms alone cannot tell, since time or the backlog may be ahead of them. */
async function refuseIfObjected(tx: TxContext, objection: Objection, backlog: Backlog): Promise<void> {
  for await (const ids of companyIdBatches(tx.db, whoMayObject(objection, backlog))) {
    const { opened } = await openAccounts(tx, ids, 'none');
    if (opened.some(({ account }) => isObjectedTo(objection, account.holdings)))
      throw conflict('in_use', objection.message);
  }
}

function whoMayObject({ ifKept, key }: Objection, backlog: Backlog): Companies {
  if (ifKept === 'module') return keepersOfModule(key, backlog);
  return ifKept === 'resource' ? keepersOfResource(key, backlog) : holdersOf({ kind: ifKept, key });
}
