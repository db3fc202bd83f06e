import { type CompiledQuery, sql } from 'kysely';
import type { Context, TxContext } from '../context.ts';
import { NOW } from '../database/expressions.ts';
import { type Params, prepareUnsent } from '../database/prepare.ts';
import { type Audited, prefixed, TIERS, tierOf } from './audit-entry.ts';

// A write says what it changed, the request says who and why, and `transact` stores both before it commits.

/**
 * Notes a change for the audit log, unless nothing changed. `author` is for a transaction that
 * several requests share. What one write does to one company is one entry, unless that would put
 * a change in a lower tier than its own.
 */
export function audit(tx: TxContext, change: Audited | undefined, author: Context = tx): void {
  if (!change?.changes.length) return;
  const { changedBy: actor, caller, requestId, intent } = author;
  const { companyId, entityType } = change;
  const tier = tierOf(change);
  const earlier = tx.audited.find(
    (entry) =>
      entry.intent.serial === intent.serial &&
      companyId !== null &&
      entry.companyId === companyId &&
      TIERS.indexOf(entry.tier) <= TIERS.indexOf(tier),
  );
  if (earlier) {
    earlier.changes.push(...prefixed(entityType, change.changes));
    return;
  }
  tx.audited.push({ ...change, tier, actor, caller: caller.name, requestId, intent });
}

const insertEntries = prepareUnsent(
  (param: Params<{ entries: string }>) => sql`
    insert into audit_logs (at, tier, actor, caller, request_id, action, entity_type, entity_id, company_id, reason, changes, entity_key)
    select ${NOW}, tier, actor, caller, "requestId", intent ->> 'action', "entityType", "entityId", "companyId",
      intent ->> 'reason', changes, "entityKey"
    from json_to_recordset(${param('entries')}) as entry (
      tier text, actor text, caller text, "requestId" text, intent json, "entityType" text, "entityId" uuid, "companyId" uuid, changes json,
      "entityKey" text)`,
);

/** What stores the transaction's entries, if it has any. */
export function auditStatement({ db, audited }: TxContext): CompiledQuery | undefined {
  return audited.length > 0 ? insertEntries(db, { entries: JSON.stringify(audited) }) : undefined;
}

/** For the only two things that may alter the log: pruning and erasure. */
export async function allowAuditUpkeep({ db }: TxContext): Promise<void> {
  await sql`select set_config('platform_core.audit_upkeep', 'on', true)`.execute(db);
}
