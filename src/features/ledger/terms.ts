import type { z } from 'zod';
import { choice } from '../../platform/fields.ts';
import type { StoredRow } from '../../platform/graphql/common-fields.ts';
import { compareText } from '../../platform/objects.ts';
import { compareInstants, type Instant, isBefore } from '../../platform/time.ts';
import type { Uuid } from '../../platform/uuid.ts';
import type { ProductKind } from '../catalog/model.ts';

export const termStatus = choice('SubscriptionStatus', 'The status of a subscription or a company add-on.', {
  active: 'In force between its start and its end.',
  trial: 'In force between its start and its end, as a trial.',
  paused: 'Not in force, but still held, so it can be resumed.',
  inactive: 'Switched off, or superseded by another package.',
  cancelled: 'Cancelled.',
  expired: 'Its end has passed.',
});

export type TermStatus = z.output<typeof termStatus>;

export const termKind = choice('OriginKind', 'The kinds of thing that give a company entitlements.', {
  package: 'A base package.',
  addon: 'An add-on.',
});

/** What a term gives in place of what its product gives today. */
export interface Pins {
  pinnedModuleKeys: string[] | null;
}

export const UNPINNED: Pins = { pinnedModuleKeys: null };

/** A company's row for one package or add-on. A term is never changed in place. */
export interface Term extends StoredRow, Pins {
  companyId: Uuid;
  kind: ProductKind;
  key: string;
  status: TermStatus;
  startsAt: Instant | null;
  endsAt: Instant | null;
  source: string | null;
  externalReference: string | null;
  /** When the ledger last saw it come into force. Null while it is not. */
  inForceSince: Instant | null;
  /** The add-ons that a package ends when it comes into force. */
  dropsAddonKeys: string[] | null;
}

type Window = Pick<Term, 'status' | 'startsAt' | 'endsAt'>;

export function isLive({ status }: Pick<Term, 'status'>): boolean {
  return status === 'active' || status === 'trial';
}

export function hasStarted({ startsAt }: Pick<Term, 'startsAt'>, at: Instant): boolean {
  return startsAt === null || !isBefore(at, startsAt);
}

export function hasEnded({ endsAt }: Pick<Term, 'endsAt'>, at: Instant): boolean {
  return endsAt !== null && !isBefore(at, endsAt);
}

export function isInForce(term: Window, at: Instant): boolean {
  return isLive(term) && hasStarted(term, at) && !hasEnded(term, at);
}

export function isScheduled(term: Window, at: Instant): boolean {
  return isLive(term) && !hasStarted(term, at);
}

export const HELD_STATUSES: TermStatus[] = ['active', 'trial', 'paused'];

/** In force, scheduled or paused. It expects a term that `advance` has seen, so no live one has ended. */
export function isHeld({ status }: Pick<Term, 'status'>): boolean {
  return HELD_STATUSES.includes(status);
}

/** The next start or end that changes something. It expects terms that `advance` has seen. */
export function nextChange(terms: readonly Term[]): Instant | null {
  let earliest: Instant | null = null;
  for (const term of terms) {
    const at = isLive(term) ? (term.inForceSince ? term.endsAt : term.startsAt) : null;
    if (at && (!earliest || isBefore(at, earliest))) earliest = at;
  }
  return earliest;
}

/** The terms after each coming start and end, if nobody changes them. */
export function timeline(terms: readonly Term[]): { at: Instant; terms: Term[] }[] {
  const steps: { at: Instant; terms: Term[] }[] = [];
  for (let current = terms, at = nextChange(terms); at; at = nextChange(current)) {
    const next = advance(current, at);
    steps.push({ at, terms: next });
    current = next;
  }
  return steps;
}

/**
 * The terms as they stand at `at`: ended ones have expired, and one base package is left in force.
 * A term that does not change keeps its identity.
 */
export function advance(terms: readonly Term[], at: Instant): Term[] {
  const unexpired = terms.map(
    (term): Term => (isLive(term) && hasEnded(term, at) ? { ...term, status: 'expired' } : term),
  );
  const [base] = unexpired.filter((term) => term.kind === 'package' && isInForce(term, at)).sort(byPrecedence);
  return unexpired.map((term) => {
    const isOusted = base && (supersedes(base, term, at) || drops(base, term));
    const next: Term = isOusted
      ? { ...term, status: 'inactive' }
      : term.dropsAddonKeys && term === base
        ? { ...term, dropsAddonKeys: null }
        : term;
    const inForceSince = isInForce(next, at) ? (next.inForceSince ?? at) : null;
    return inForceSince === next.inForceSince ? next : { ...next, inForceSince };
  });
}

function supersedes(base: Term, other: Term, at: Instant): boolean {
  if (other === base || other.kind !== 'package') return false;
  const isArriving = base.inForceSince === null;
  return isInForce(other, at) || (isArriving && other.status === 'paused' && hasStarted(other, at));
}

function drops(base: Term, other: Term): boolean {
  return other.kind === 'addon' && isHeld(other) && Boolean(base.dropsAddonKeys?.includes(other.key));
}

/** A package that is coming into force beats one that already was; after that, the later start wins. */
function byPrecedence(a: Term, b: Term): number {
  return (
    Number(a.inForceSince !== null) - Number(b.inForceSince !== null) ||
    compareInstants(b.startsAt, a.startsAt) ||
    compareInstants(b.updatedAt, a.updatedAt) ||
    compareText(a.key, b.key)
  );
}

/** Replaces the terms that have the same id, and adds the rest. */
export function withTerms(terms: readonly Term[], changed: readonly Term[]): Term[] {
  return [...terms.filter((term) => !changed.some(({ id }) => id === term.id)), ...changed];
}
