import { conflict, invalid } from '../../platform/errors.ts';
import { patched } from '../../platform/objects.ts';
import { addDays, type Instant, isBefore } from '../../platform/time.ts';
import type { Product } from '../catalog/model.ts';
import {
  blankTerm,
  checkWindow,
  hasEnded,
  isHeld,
  isInForce,
  isLive,
  ofKind,
  type ProductTerm,
  type TermStatus,
  UNPINNED,
} from '../ledger/rules/terms.ts';
import type { Account } from '../ledger/writing/account.ts';
import type { TermInput } from './model.ts';

type Dates = Pick<ProductTerm, 'startsAt' | 'endsAt'>;

const STORED_FIELDS = ['status', 'startsAt', 'endsAt', 'quantity', 'source', 'externalReference'] as const;

export function termFor(account: Account, { kind, key }: Pick<Product, 'kind' | 'key'>): ProductTerm | undefined {
  return ofKind(account.terms, kind).find((term) => term.key === key);
}

/** The term that an upsert asks for. For an exact repeat it is the stored term itself. */
export function planTerm(account: Account, product: Product, input: TermInput): ProductTerm {
  const { now, current } = account;
  if (input.expectedVersion && input.expectedVersion !== current.entitlementVersion) {
    throw conflict(`expectedVersion is ${input.expectedVersion}, but the version is now ${current.entitlementVersion}`);
  }
  const stored = termFor(account, product);
  const status = input.status ?? stored?.status;
  if (!status) throw invalid('status is required');

  const dates = planDates(stored, status, input, product, now);
  const term: ProductTerm = {
    ...(stored ?? { ...blankTerm(account.companyId, now), kind: product.kind, key: product.key }),
    ...dates,
    status: isLive({ status }) && hasEnded(dates, now) ? 'expired' : status,
    quantity: patched(input.quantity, stored?.quantity) ?? 1,
    source: patched(input.source, stored?.source ?? null),
    externalReference: patched(input.externalReference, stored?.externalReference ?? null),
  };
  if (stored && STORED_FIELDS.every((field) => stored[field] === term[field])) return stored;

  if (!isHeld({ status }) || (stored && isHeld(stored))) return term;

  if (!product.isActive) {
    throw conflict(
      `${product.kind} ${product.key} is ${product.lifecycleStatus}, so it cannot be newly assigned; make it active first`,
    );
  }
  return { ...term, ...UNPINNED, dropsAddonKeys: null };
}

function planDates(
  stored: ProductTerm | undefined,
  status: TermStatus,
  input: TermInput,
  product: Product,
  now: Instant,
): Dates {
  const sendsNoDates = input.startsAt === undefined && input.endsAt === undefined;
  const isNewTerm = !stored || (isLive({ status }) && sendsNoDates && hasEnded(stored, now));
  const kept: Dates = isNewTerm ? { startsAt: null, endsAt: null } : stored;
  const startsAt = patched(input.startsAt, kept.startsAt);
  const endsAt = patched(input.endsAt, kept.endsAt);

  if (isNewTerm && status === 'trial' && product.trialDays && input.endsAt === undefined) {
    return { startsAt: patched(input.startsAt, now), endsAt: addDays(startsAt ?? now, product.trialDays) };
  }
  checkWindow(input);
  const renewsEarly = stored && isInForce(stored, now) && startsAt !== null && isBefore(now, startsAt);
  if (renewsEarly && stored.endsAt && isBefore(stored.endsAt, startsAt)) {
    throw conflict(
      `startsAt ${startsAt} would leave a gap after the term in force, which ends at ${stored.endsAt}; ` +
        'start no later than that, or send this once it has ended',
    );
  }
  checkWindow({ startsAt, endsAt });
  return { startsAt: renewsEarly ? stored.startsAt : startsAt, endsAt };
}
