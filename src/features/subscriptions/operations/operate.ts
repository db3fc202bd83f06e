import type { Context } from '../../../platform/context.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { productByKey } from '../../catalog/model.ts';
import type { Held } from '../../ledger/reading/load-holdings.ts';
import { BASE, type Holdings } from '../../ledger/rules/holdings.ts';
import { reviseUnlessRepeat } from '../../ledger/rules/revise.ts';
import type { Listing } from '../../ledger/rules/schedule.ts';
import { causeOf, changeAccount } from '../../ledger/writing/change-account.ts';
import { type Desk, deskFor, refuseTooManyBookings } from '../rules/desk.ts';
import type { OperationInput } from './model.ts';

export interface Operation<Input> {
  name: string;
  decide(desk: Desk, input: Input): Holdings;
}

/** The schedule as an operation left it, whatever has happened since. */
export interface Outcome extends Held {
  withdrawn: Listing[];
}

/** Runs an operation as one bump or none. A dry run gives the same schedule, at the version that it started from. */
export function operate<Input extends OperationInput>(
  context: Context,
  companyId: Uuid,
  { name, decide }: Operation<Input>,
  input: Input,
  { isDryRun = false } = {},
): Promise<Outcome> {
  const { addonKey, reason, source, externalReference, expectedVersion } = input;
  const details = { operation: name, ...(externalReference && { externalReference }) };
  const cause = { ...causeOf(context, reason, source), details };
  return changeAccount(context, companyId, (account) => {
    const slot = addonKey ? productByKey(account.catalog, 'addon', addonKey).key : BASE;
    const desk = deskFor(account, slot, cause, expectedVersion);
    const proposed = decide(desk, input);
    refuseTooManyBookings(desk, proposed);
    const revision = isDryRun ? reviseUnlessRepeat(desk.holdings, proposed, desk.now) : account.amend(proposed, cause);
    const { holdings, withdrawn } = revision ?? { holdings: desk.holdings, withdrawn: [] };
    return { companyId, entitlementVersion: account.current.entitlementVersion, now: desk.now, holdings, withdrawn };
  });
}
