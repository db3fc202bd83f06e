import { type Context, perService, type TxContext } from '../context.ts';
import { unavailable } from '../errors.ts';
import { auditStatement } from '../requests/audit.ts';
import type { Uuid } from '../values/uuid.ts';
import { isRetryable } from './failures.ts';
import { Lanes } from './lanes.ts';
import type { Pool } from './pool.ts';
import { Tx } from './tx.ts';

const ATTEMPTS = 5;

export function isInTransaction(context: Context): context is TxContext {
  // Not by its `db`, which a request makes only when asked for it.
  return 'afterCommit' in context;
}

/** Runs `work` in a transaction, or in the one that the context is already in. */
export async function transact<Result>(
  context: Context,
  work: (tx: TxContext) => Promise<Result>,
  pool: Pool = context.services.database.writes,
): Promise<Result> {
  if (isInTransaction(context)) return work(context);
  for (let attempt = 1; ; attempt++) {
    try {
      return await attemptOnce(context, work, pool);
    } catch (error) {
      if (!isRetryable(error)) throw error;
      if (attempt === ATTEMPTS) throw unavailable('the change kept colliding with others; try again', error);
    }
  }
}

/** Two, so that one transaction that waits for something else, such as a payment provider, does not stop its company. */
const lanesOf = perService(() => new Lanes(2));

/** Like `transact`, for work that locks one company. However many wait for that company, they keep few connections. */
export function transactFor<Result>(
  context: Context,
  companyId: Uuid | null | undefined,
  work: (tx: TxContext) => Promise<Result>,
): Promise<Result> {
  if (!companyId || isInTransaction(context)) return transact(context, work);
  return lanesOf(context.services).run(companyId, context.waits, () => transact(context, work));
}

async function attemptOnce<Result>(
  context: Context,
  work: (tx: TxContext) => Promise<Result>,
  pool: Pool,
): Promise<Result> {
  const { services, caller, changedBy, requestId, intent, isQuiet, budget, waits } = context;
  const connection = await pool.acquireConnection(waits);
  const tx: TxContext = {
    services,
    db: new Tx(connection),
    caller,
    changedBy,
    requestId,
    intent,
    isQuiet,
    budget,
    waits,
    memo: undefined,
    afterCommit: [],
    audited: [],
  };
  try {
    connection.begin();
    const result = await work(tx).finally(() => tx.db.close());
    await connection.commit(auditStatement(tx));
    for (const action of tx.afterCommit) action();
    return result;
  } catch (error) {
    await connection.rollback();
    throw error;
  } finally {
    await pool.releaseConnection(connection);
  }
}

/** Does something once the context's writes are durable, which outside a transaction is now. */
export function afterCommit(context: Context, action: () => void): void {
  if (isInTransaction(context)) context.afterCommit.push(action);
  else action();
}
