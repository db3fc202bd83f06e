import { randomUUID } from 'node:crypto';
import { conflict, invalid } from '../../platform/errors.ts';
import { patched } from '../../platform/objects.ts';
import { addDays, type Instant, isBefore } from '../../platform/time.ts';
import type { Product } from '../catalog/model.ts';
import type { Account } from '../ledger/account.ts';
import { hasEnded, isHeld, isInForce, isLive, type Term, type TermStatus, UNPINNED } from '../ledger/terms.ts';
import type { TermInput } from './model.ts';

type Dates = Pick<Term, 'startsAt' | 'endsAt'>;

const STORED_FIELDS = ['status', 'startsAt', 'endsAt', 'source', 'externalReference'] as const;

export function termFor(account: Account, { kind, key }: Pick<Product, 'kind' | 'key'>): Term | undefined {
  return account.terms.find((term) => term.kind === kind && term.key === key);
}

/** The term that an upsert asks for. For an exact repeat it is the stored term itself. */
export function planTerm(account: Account, product: Product, input: TermInput): Term {
  const { now, current } = account;
  if (input.expectedVersion && input.expectedVersion !== current.entitlementVersion) {
    throw conflict(`expectedVersion is ${input.expectedVersion}, but the version is now ${current.entitlementVersion}`);
  }
  const stored = termFor(account, product);
  const status = input.status ?? stored?.status;
  if (!status) throw invalid('status is required');

  const dates = planDates(stored, status, input, product, now);
  const term: Term = {
    ...(stored ?? blankTerm(account, product)),
    ...dates,
    status: isLive({ status }) && hasEnded(dates, now) ? 'expired' : status,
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
  stored: Term | undefined,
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
  const renewsEarly = stored && isInForce(stored, now) && startsAt !== null && isBefore(now, startsAt);
  if (renewsEarly && stored.endsAt && isBefore(stored.endsAt, startsAt) && !isInverted(input)) {
    throw conflict(
      `startsAt ${startsAt} would leave a gap after the term in force, which ends at ${stored.endsAt}; ` +
        'start no later than that, or send this once it has ended',
    );
  }
  if (isInverted({ startsAt, endsAt })) throw invalid(`startsAt (${startsAt}) must not be after endsAt (${endsAt})`);
  return { startsAt: renewsEarly ? stored.startsAt : startsAt, endsAt };
}

function isInverted({ startsAt, endsAt }: Partial<Dates>): boolean {
  return Boolean(startsAt && endsAt && isBefore(endsAt, startsAt));
}

function blankTerm({ companyId, now }: Account, { kind, key }: Product): Term {
  return {
    id: randomUUID(),
    companyId,
    kind,
    key,
    status: 'inactive',
    startsAt: null,
    endsAt: null,
    source: null,
    externalReference: null,
    inForceSince: null,
    dropsAddonKeys: null,
    ...UNPINNED,
    createdAt: now,
    updatedAt: now,
  };
}
