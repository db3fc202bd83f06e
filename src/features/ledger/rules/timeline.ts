import { compareText } from '../../../platform/objects.ts';
import { compareInstants, type Instant, isBefore } from '../../../platform/time.ts';
import { hasEnded, hasStarted, isHeld, isInForce, isLive, type Term } from './terms.ts';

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
    const next = base ? underBase(base, term, at) : term;
    const inForceSince = isInForce(next, at) ? (next.inForceSince ?? at) : null;
    return inForceSince === next.inForceSince ? next : { ...next, inForceSince };
  });
}

/** What becomes of a term while `base` is the package in force. */
function underBase(base: Term, term: Term, at: Instant): Term {
  if (term === base) return term.dropsAddonKeys ? { ...term, dropsAddonKeys: null } : term;
  const isOusted = term.kind !== 'grant' && (supersedes(base, term, at) || drops(base, term));
  return isOusted ? { ...term, status: 'inactive' } : term;
}

function supersedes(base: Term, other: Term, at: Instant): boolean {
  if (other.kind !== 'package') return false;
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
