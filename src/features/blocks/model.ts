import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { conflict } from '../../platform/errors.ts';
import { choice, input, instant, keyReference, list, longText, uuid } from '../../platform/input/fields.ts';
import { sortedSet } from '../../platform/values/objects.ts';
import { hasPassed } from '../../platform/values/time.ts';
import type { Account } from '../ledger/model/account.ts';
import { addOverlay, endOverlays } from '../ledger/model/edits.ts';
import type { Cause } from '../ledger/model/history.ts';
import type { Block } from '../ledger/model/term.ts';

export const blockStatus = choice('BlockStatus', 'The status of a block.', {
  active: 'In force between its start and its end.',
  expired: 'Its end has passed.',
  lifted: 'Ended by a call, or by the company becoming active.',
});

export const blockInput = input('BlockInput', 'What to block, and when.', {
  id: uuid.nullish().describe('An id of your own. Sending the same block with it again changes nothing.'),
  reason: longText.describe('Why, as free text.'),
  moduleKeys: list(keyReference)
    .min(1, 'must not be empty; omit it to block the whole company')
    .nullish()
    .describe('Only these modules. Without it, all modules and all usage are blocked.'),
  startsAt: instant.nullish().describe('Its first instant. The default is at once.'),
  endsAt: instant.nullish().describe('The first instant after it. The default is never.'),
});

export type BlockInput = z.output<typeof blockInput>;

export function newBlock({ companyId, now }: Account, sent: BlockInput, { changedBy }: Cause): Block {
  const id = sent.id ?? randomUUID();
  return {
    id,
    key: id,
    companyId,
    kind: 'block',
    status: 'active',
    moduleKeys: sent.moduleKeys ? sortedSet(sent.moduleKeys) : null,
    reason: sent.reason,
    isForSuspension: false,
    startsAt: sent.startsAt ?? null,
    endsAt: sent.endsAt ?? null,
    inForceSince: null,
    createdBy: changedBy,
    createdAt: now,
    updatedAt: now,
  };
}

export function impose(account: Account, block: Block, cause: Cause): void {
  // Such a block would stop nothing, so its end is a slip, such as the wrong year.
  if (hasPassed(block.endsAt, account.now))
    throw conflict('end_passed', `the block would end at ${block.endsAt}, which has already passed`);
  account.amend(addOverlay(account.holdings, block), cause);
}

/** Ends the blocks that match, as one bump or none. */
export function lift(account: Account, matches: (block: Block) => boolean, cause: Cause): void {
  const lifted = endOverlays(account.holdings, (overlay) => overlay.kind === 'block' && matches(overlay));
  account.amend(lifted, cause);
}
