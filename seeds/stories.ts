import type { z } from 'zod';
import { blockForSuspension } from '../src/features/blocks/suspension.ts';
import { grantInput } from '../src/features/grants/model.ts';
import { createGrant } from '../src/features/grants/store.ts';
import { change } from '../src/features/ledger/change.ts';
import { holderNow } from '../src/features/ledger/model/draft.ts';
import { putTerms } from '../src/features/ledger/model/edits.ts';
import { causeOf } from '../src/features/ledger/model/history.ts';
import { withPaidEnd } from '../src/features/ledger/model/term.ts';
import type { OperationInput } from '../src/features/subscriptions/operations/model.ts';
import { type Operation, operate } from '../src/features/subscriptions/operations/operate.ts';
import { OPERATIONS } from '../src/features/subscriptions/operations/table.ts';
import type { TxContext } from '../src/platform/context.ts';
import type { Instant } from '../src/platform/values/time.ts';
import type { Uuid } from '../src/platform/values/uuid.ts';

type Step = (tx: TxContext, companyId: Uuid) => Promise<unknown>;

function stepOf<Input extends OperationInput>(operation: Operation<Input>): (input: Input) => Step {
  return (input) => (tx, companyId) =>
    change(tx, companyId, (account) => operate(account, tx, operation, { ...input, source: 'demo' }));
}

const changes = stepOf(OPERATIONS.change);
const cancels = stepOf(OPERATIONS.cancel);
const pauses = stepOf(OPERATIONS.pause);

/** Only time leads into grace, and no call takes a paid end that has passed. This leaves the term as time would have. */
const missesPayment = stepOf<OperationInput & { paidUntil: Instant; graceDays: number }>({
  ...OPERATIONS.renew,
  decide(draft, { paidUntil, graceDays }) {
    const term = holderNow(draft);
    return term ? putTerms(draft, [withPaidEnd(term, paidUntil, graceDays)]) : draft;
  },
});

function isGiven(grant: z.input<typeof grantInput>): Step {
  return (tx, companyId) => createGrant(tx, companyId, grantInput.parse(grant));
}

function isBlocked(reason: string): Step {
  return (tx, companyId) => change(tx, companyId, (account) => blockForSuspension(account, causeOf(tx, { reason })));
}

/** What a spreadsheet cannot say, by company. `day` counts from today. */
export function stories(day: (offset: number) => Instant): Record<string, Step> {
  return {
    'Amber Dragonfly Theatre': changes({
      packageKey: 'club',
      at: 'period_end',
      quantity: 6,
      paidUntil: day(114),
      reason: 'The season ends',
    }),
    'Dancing Cactus Comedy Cellar': cancels({ at: 'period_end', reason: 'The lease was not renewed' }),
    'Echoing Acorn Amphitheatre': pauses({ resumesAt: day(45), reason: 'Closed between seasons' }),
    'Flying Turnip Circus': missesPayment({ paidUntil: day(-2), graceDays: 7, reason: 'The card was declined' }),
    'Glass Giraffe Concert Hall': changes({
      packageKey: 'arena',
      trial: true,
      trialDays: 14,
      reason: 'Plans a first tour',
    }),
    'Inkwell Puppet Workshop': isGiven({
      moduleKeys: ['finance'],
      reason: 'sponsored',
      description: 'Paid for by an arts fund',
      endsAt: day(180),
    }),
    'Jellyfish Ballroom': isGiven({
      rules: [{ resourceKey: 'tickets_issued', value: 1000, oneTime: true }],
      reason: 'complimentary',
      description: 'A top-up for a sold-out run',
      endsAt: day(30),
    }),
    'Lantern Fox Live': changes({
      packageKey: 'arena',
      at: 'period_end',
      paidUntil: day(385),
      reason: 'Opens a second site',
    }),
    'Neon Narwhal Nightclub': isBlocked('A chargeback is being looked into'),
    'Origami Otter Orchestra': changes({ quantity: 18, at: day(30), reason: 'The guest players leave' }),
    'Saffron Submarine Stadium': isGiven({
      rules: [{ resourceKey: 'tickets_issued', value: 250_000, override: true }],
      requiresPackage: true,
      reason: 'other',
      description: "The contract's tickets, in place of Arena's",
    }),
    'Violet Volcano Sound': cancels({ addonKey: 'market', at: 'period_end', reason: 'Books its acts directly now' }),
    'Whistling Windmill Arts Centre': pauses({ at: day(14), resumesAt: day(56), reason: 'Closed for a refit' }),
    'Zigzag Zeppelin Touring': changes({ packageKey: 'theatre', quantity: 10, reason: 'Needs a second stage' }),
  };
}
