import { sql } from 'kysely';
import { type Context, perService } from '../../platform/context.ts';
import { CompanyRound } from '../../platform/database/company-round.ts';
import { isInTransaction, transact } from '../../platform/database/transaction.ts';
import { found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { inBackground } from '../../platform/requests/priority.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { type Catalog, findById } from '../catalog/model.ts';
import { readCatalog } from '../catalog/store.ts';
import { changeMany, type OpenAccounts } from '../ledger/change.ts';
import { possibleHoldersOf } from '../ledger/companies-where.ts';
import { causeOf } from '../ledger/model/history.ts';
import { notOnSale } from '../subscriptions/rules/package-rules.ts';
import type { MoveInput } from './model.ts';
import { planMove, type Retirement } from './move-company.ts';
import { type BatchResult, MoveReport } from './report.ts';

// Each batch is a transaction of its own, and leaves a locked company for a later call, so that no sale waits long.

const BATCH = 100;
const MOST = LIMITS.holdersMovedAtOnce;

interface Call {
  packageId: Uuid;
  input: MoveInput;
  isDryRun: boolean;
}

/**
 * By package, the last company that this process has tried to move. The next call goes on from there, since it would
 * otherwise open all the skipped companies before that one again. Any start gives a right answer.
 */
const lastTriedOf = perService(() => new Map<Uuid, Uuid | undefined>());

export async function moveHolders(context: Context, call: Call): Promise<MoveReport> {
  const { from } = retirementIn(await readCatalog(context), call);
  const { companyIds } = call.input;
  const holders = await possibleHoldersOf(context, from);
  const lastTried = lastTriedOf(context.services);
  const round = new CompanyRound(
    context.db,
    companyIds
      ? sql`select company_id from (${holders}) holder where company_id = any(${companyIds}::uuid[])`
      : holders,
    call.isDryRun ? undefined : lastTried.get(from.id),
  );
  const report = new MoveReport();
  while (report.moved < MOST) {
    const ids = await round.take(Math.min(BATCH, MOST - report.moved));
    if (ids.length === 0) return report;
    report.addMoved(await moveBatch(context, ids, call));
    if (!call.isDryRun) lastTried.set(from.id, ids.at(-1));
  }

  // Only its account tells whether a company that is left will be skipped. Opening them all in every call would take too long.
  const left = call.isDryRun ? 0 : await round.countLeft();
  if (left > MOST) {
    report.remaining += left;
    return report;
  }
  for await (const ids of round.batches(BATCH)) {
    report.addRemaining(await moveBatch(context, ids, { ...call, isDryRun: true }));
  }
  return report;
}

function moveBatch(context: Context, ids: Uuid[], call: Call): Promise<BatchResult> {
  const options = { isDryRun: call.isDryRun, skipsLocked: true };
  const work = () =>
    transact(context, (tx) => changeMany(tx, ids, async (open) => moveEach(tx, open, ids, call), options));
  // A call with an idempotency key is one transaction, which must not rest while it holds locks.
  return isInTransaction(context) ? work() : inBackground(work);
}

function moveEach(context: Context, { accounts }: OpenAccounts, ids: Uuid[], call: Call): BatchResult {
  const result: BatchResult = { changes: [], skipped: [], lockedCount: ids.length - accounts.size };
  for (const account of ids.flatMap((id) => accounts.get(id) ?? [])) {
    const retirement = retirementIn(account.catalog, call);
    const details = { operation: 'move_holders', formerKey: retirement.from.key };
    const cause = { ...causeOf(context, { source: 'catalog', reason: call.input.reason, details }), isQuiet: true };
    const plan = planMove(account, retirement, cause);
    if (typeof plan === 'string') result.skipped.push({ companyId: account.companyId, reason: plan });
    else if (plan) {
      if (!call.isDryRun) account.amend(plan.holdings, cause);
      result.changes.push(plan.change);
    }
  }
  return result;
}

function retirementIn(catalog: Catalog, { packageId, input }: Call): Retirement {
  const from = found(findById(catalog.package, packageId), 'package');
  const to = found(catalog.package.get(input.toPackageKey), 'package', input.toPackageKey);
  if (from.id === to.id) throw invalid('toPackageKey must be another package');
  if (!to.isActive) throw notOnSale(to);
  return { ...input, from, to };
}
