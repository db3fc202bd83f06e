import { type Context, perService } from '../../platform/context.ts';
import type { Account } from '../ledger/model/account.ts';
import { type Cause, causeOf } from '../ledger/model/history.ts';
import { blocksOf } from '../ledger/model/holdings.ts';
import { isHeld } from '../ledger/model/term.ts';
import { impose, lift, newBlock } from './model.ts';

/** `CORE_BLOCK_SUSPENDED` */
export const suspensionPolicyOf = perService(() => ({ blocks: false }));

/** Every write that gives a company a status, its first or another, calls this in the same transaction. */
export function blockOrLiftFor(context: Context, account: Account, status: string, reason?: string | null): void {
  const cause = causeOf(context, { reason });
  if (status === 'suspended' && suspensionPolicyOf(context.services).blocks) blockForSuspension(account, cause);
  if (status === 'active' && isBlockedForSuspension(account))
    lift(account, ({ isForSuspension }) => isForSuspension, cause);
}

/** Gives false if the company already has such a block. */
export function blockForSuspension(account: Account, cause: Cause): boolean {
  if (isBlockedForSuspension(account)) return false;
  const block = newBlock(account, { reason: cause.reason ?? 'The company is suspended' }, cause);
  impose(account, { ...block, isForSuspension: true }, cause);
  return true;
}

function isBlockedForSuspension({ holdings }: Account): boolean {
  return blocksOf(holdings).some((block) => block.isForSuspension && isHeld(block));
}
