import { Transaction } from 'kysely';
import type { Context } from '../context.ts';
import { unavailable } from '../errors.ts';
import type { Db, Tx } from './database.ts';
import { isRetryable } from './failures.ts';

const ATTEMPTS = 5;

/** A context inside a transaction. A function that locks or writes demands one. */
export interface TxContext extends Context {
  db: Tx;
  /** What to do once the transaction has committed. */
  afterCommit: (() => void)[];
}

export function isInTransaction(context: Context): context is TxContext {
  return context.db instanceof Transaction;
}

/** Runs `work` in a transaction, or in the one that the context is already in. */
export async function transact<Result>(
  context: Context,
  work: (tx: TxContext) => Promise<Result>,
  pool: Db = context.services.database.writes,
): Promise<Result> {
  if (isInTransaction(context)) return work(context);
  const { services, caller, changedBy, requestId } = context;
  for (let attempt = 1; ; attempt++) {
    const afterCommit: (() => void)[] = [];
    try {
      const result = await pool
        .transaction()
        .execute((db) => work({ services, db, caller, changedBy, requestId, generation: {}, afterCommit }));
      for (const action of afterCommit) action();
      return result;
    } catch (error) {
      if (!isRetryable(error)) throw error;
      if (attempt === ATTEMPTS) throw unavailable('the change kept colliding with others; try again', error);
    }
  }
}

/** Does something once the context's writes are durable, which outside a transaction is now. */
export function afterCommit(context: Context, action: () => void): void {
  if (isInTransaction(context)) context.afterCommit.push(action);
  else action();
}
