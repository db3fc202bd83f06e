import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { type ByIds, type Params, prepare } from '../../platform/database/prepare.ts';
import { transactFor } from '../../platform/database/transaction.ts';
import { conflict, found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { pick } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { changeAlone } from '../ledger/change.ts';
import { causeOf } from '../ledger/model/history.ts';
import { blocksOf } from '../ledger/model/holdings.ts';
import { type Block, checkWindow, isHeld } from '../ledger/model/term.ts';
import { type BlockInput, impose, lift, newBlock } from './model.ts';

export const COLUMNS = sql`
  id, id::text as key, 'block' as kind, company_id, module_keys, reason, is_for_suspension, status, starts_at, ends_at,
  in_force_since, created_by, created_at, updated_at`;

export const selectBlocksOfCompanies = prepare(
  (param: ByIds) => sql<Block>`
    select ${COLUMNS} from company_blocks where company_id = ${param.anyOf('ids')} order by created_at desc, id`,
);

const selectBlock = prepare(
  (param: Params<{ companyId: Uuid; id: Uuid }>) => sql<Block>`
    select ${COLUMNS} from company_blocks where company_id = ${param('companyId')} and id = ${param('id')}`,
);

export function createBlock(context: Context, companyId: Uuid, input: BlockInput): Promise<Block> {
  checkWindow(input);
  return answerWithBlock(context, companyId, (tx) =>
    changeAlone(tx, companyId, async (account) => {
      const cause = causeOf(tx, { reason: input.reason });
      const block = newBlock(account, input, cause);
      const [earlier] = input.id ? await selectBlock(tx.db, { companyId, id: input.id }) : [];
      if (earlier) {
        if (isDeepStrictEqual(askedFor(earlier), askedFor(block))) return block.id;
        throw conflict('key_reused', 'this id was already used for a different block');
      }
      for (const key of block.moduleKeys ?? []) found(account.catalog.module.get(key), 'module', key);
      if (blocksOf(account.holdings).filter(isHeld).length >= LIMITS.blocksPerCompany) {
        throw invalid(`the company already has the limit of ${LIMITS.blocksPerCompany} active blocks`);
      }
      impose(account, block, cause);
      return block.id;
    }),
  );
}

function askedFor(block: Block): Partial<Block> {
  return pick(block, ['reason', 'moduleKeys', 'startsAt', 'endsAt']);
}

/** A block that has already ended is left as it is. */
export function liftBlock(context: Context, companyId: Uuid, id: Uuid, reason?: string | null): Promise<Block> {
  return answerWithBlock(context, companyId, (tx) =>
    changeAlone(tx, companyId, async (account) => {
      lift(account, (block) => block.id === id, causeOf(tx, { reason }));
      return id;
    }),
  );
}

/** `write` gives the id of the block. */
function answerWithBlock(context: Context, companyId: Uuid, write: (tx: TxContext) => Promise<Uuid>): Promise<Block> {
  return transactFor(context, companyId, async (tx) => {
    const [block] = await selectBlock(tx.db, { companyId, id: await write(tx) });
    return found(block, 'block');
  });
}
