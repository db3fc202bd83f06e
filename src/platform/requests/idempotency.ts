import { hash } from 'node:crypto';
import { sql } from 'kysely';
import type { Context } from '../context.ts';
import { countChanged, inBatches } from '../database/batches.ts';
import type { Db } from '../database/database.ts';
import { NOW } from '../database/expressions.ts';
import { transactFor } from '../database/transaction.ts';
import { conflict } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Instant } from '../values/time.ts';
import type { Uuid } from '../values/uuid.ts';

const EXPIRED = sql<Instant>`${NOW} - make_interval(hours => ${LIMITS.idempotencyKeyHours})`;

interface Retryable {
  key: string;
  request: unknown;
  /** Whose data the answer may hold, so that an erasure finds it. */
  companyId: Uuid | null;
}

/**
 * Does `work` once for a caller's key, and afterwards returns what it returned. The key commits
 * with the work, so a simultaneous retry waits for it, and a failure leaves the key unused.
 */
export function runOnce(
  context: Context,
  { key, request, companyId }: Retryable,
  work: (tx: Context) => Promise<string>,
): Promise<{ response: string; isReplay: boolean }> {
  const { name, token } = context.caller;
  // One issuer mints tokens for many people, each with keys of their own.
  const identity = { caller: token ? JSON.stringify([name, token.subject]) : name, key };
  const fingerprint = hash('sha256', JSON.stringify(request));
  return transactFor(context, companyId, async (tx) => {
    const fresh = { fingerprint, response: '', companyId, createdAt: NOW };
    const claimed = await tx.db
      .insertInto('idempotencyKeys')
      .values({ ...identity, ...fresh })
      .onConflict((row) =>
        row.columns(['caller', 'key']).doUpdateSet(fresh).where('idempotencyKeys.createdAt', '<=', EXPIRED),
      )
      .returning('key')
      .executeTakeFirst();

    if (claimed) {
      const response = await work(tx);
      await tx.db
        .updateTable('idempotencyKeys')
        .set({ response })
        .where((eb) => eb.and(identity))
        .execute();
      return { response, isReplay: false };
    }
    const first = await tx.db
      .selectFrom('idempotencyKeys')
      .select(['fingerprint', 'response'])
      .where((eb) => eb.and(identity))
      .executeTakeFirstOrThrow();
    if (first.fingerprint !== fingerprint)
      throw conflict('key_reused', 'this Idempotency-Key was already used for a different request');
    return { response: first.response, isReplay: true };
  });
}

export async function forgetExpiredKeys(db: Db): Promise<void> {
  const batch = 10_000;
  const expired = sql`select caller, key from idempotency_keys where created_at <= ${EXPIRED} limit ${batch} for update skip locked`;
  await inBatches(batch, () => countChanged(db, sql`delete from idempotency_keys where (caller, key) in (${expired})`));
}
