import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { countRows } from '../../platform/database/expressions.ts';
import { isInTransaction, transact } from '../../platform/database/transaction.ts';
import { found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { inBackground } from '../../platform/requests/priority.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { type Catalog, findById } from '../catalog/model.ts';
import { readCatalog } from '../catalog/store.ts';
import { changeMany } from '../ledger/change.ts';
import { possibleHoldersOf } from '../ledger/companies-where.ts';
import type { OwnershipChange } from '../ledger/model/comparison.ts';
import { causeOf } from '../ledger/model/history.ts';
import { notOnSale } from '../subscriptions/rules/package-rules.ts';
import type { MoveInput, SkipReason } from './model.ts';
import { type Move, planMove } from './move-company.ts';
import { MoveReport } from './report.ts';

// Each batch is a transaction of its own, and leaves a locked company for a later call, so that no sale waits long.

const BATCH = 100;

interface Call {
  packageId: Uuid;
  input: MoveInput;
  isDryRun: boolean;
}

/** `busy` is a company that somebody else has locked. Undefined is a company that has no term to move. */
type Finding = OwnershipChange | SkipReason | 'busy' | undefined;

/**
 * Moves up to the limit of companies. It then goes on looking, to tell the holders that remain from those that will be
 * skipped: a dry run always, and a real call if few are left. Otherwise all that are left count as remaining.
 */
export async function moveHolders(context: Context, call: Call): Promise<MoveReport> {
  const { companyIds } = call.input;
  const holders = await possibleHoldersOf(context, moveIn(await readCatalog(context), call).from);
  const named = companyIds ? sql`company_id = any(${companyIds}::uuid[])` : sql`true`;
  let unseen = sql`from (${holders}) holder where ${named}`;
  const report = new MoveReport();

  for (;;) {
    const room = LIMITS.holdersMovedAtOnce - report.moved;
    const left = room === 0 && !call.isDryRun ? await countRows(context.db, unseen) : 0;
    if (left > LIMITS.holdersMovedAtOnce) return Object.assign(report, { remaining: report.remaining + left });

    const { rows } = await sql<{ companyId: Uuid }>`
      select company_id ${unseen} order by company_id limit ${room > 0 ? Math.min(room, BATCH) : BATCH}`.execute(
      context.db,
    );
    const ids = rows.map(({ companyId }) => companyId);
    if (ids.length === 0) return report;
    unseen = sql`from (${holders}) holder where ${named} and company_id > ${ids.at(-1)}`;

    const work = () => moveBatch(context, ids, { ...call, isDryRun: call.isDryRun || room === 0 });
    // A call with an idempotency key is one transaction, which must not rest while it holds locks.
    for (const [companyId, finding] of await (isInTransaction(context) ? work() : inBackground(work))) {
      if (finding === 'busy') report.remaining++;
      else if (typeof finding === 'string') report.addSkipped({ companyId, reason: finding });
      else if (finding) {
        report[room > 0 ? 'moved' : 'remaining']++;
        if (room > 0 || call.isDryRun) report.addChange(finding);
      }
    }
  }
}

function moveBatch(context: Context, ids: Uuid[], call: Call): Promise<[Uuid, Finding][]> {
  const { isDryRun, input } = call;
  return transact(context, (tx) =>
    changeMany(
      tx,
      ids,
      async ({ accounts }) =>
        ids.map((id): [Uuid, Finding] => {
          const account = accounts.get(id);
          if (!account) return [id, 'busy'];
          const move = moveIn(account.catalog, call);
          const details = { operation: 'move_holders', formerKey: move.from.key };
          const cause = { ...causeOf(tx, { source: 'catalog', reason: input.reason, details }), isQuiet: true };
          const plan = planMove(account, move, cause);
          if (typeof plan !== 'object') return [id, plan];
          if (!isDryRun) account.amend(plan.holdings, cause);
          return [id, plan.change];
        }),
      { isDryRun, skipsLocked: true },
    ),
  );
}

function moveIn(catalog: Catalog, { packageId, input }: Call): Move {
  const from = found(findById(catalog.package, packageId), 'package');
  const to = found(catalog.package.get(input.toPackageKey), 'package', input.toPackageKey);
  if (from.id === to.id) throw invalid('toPackageKey must be another package');
  if (!to.isActive) throw notOnSale(to);
  return { ...input, from, to };
}
