import type { Context, TxContext } from '../../platform/context.ts';
import { inBatches } from '../../platform/database/batches.ts';
import { transact } from '../../platform/database/transaction.ts';
import { audit } from '../../platform/requests/audit.ts';

const BATCH = 1000;

/** Retries deliveries in batches of up to `limit`, all in one transaction. The audit entry has their count under `field`. */
export function retryAll(
  context: Context,
  field: string,
  retryBatch: (tx: TxContext, limit: number) => Promise<number>,
): Promise<number> {
  return transact(context, async (tx) => {
    const total = await inBatches(BATCH, () => retryBatch(tx, BATCH));
    const changes = total > 0 ? [{ field, before: null, after: total }] : [];
    audit(tx, { entityType: 'delivery', entityId: null, companyId: null, changes });
    return total;
  });
}
