import { compareText } from '../../../../../src/platform/values/objects.ts';
import { compareInstants, type Instant } from '../../../../../src/platform/values/time.ts';
import { type Holdings, withTerms } from '../rules/holdings.ts';
import { asEnded, hasExpired, hasStarted, isLive } from '../rules/terms.ts';
import type { TermRow } from './stored-holdings.ts';

/** Rows that the ledger has never seen were in force from their start. */
export function asFound(rows: readonly TermRow[], now: Instant): TermRow[] {
  return rows.map((row) =>
    isLive(row) && hasStarted(row, now) ? { ...row, inForceSince: row.startsAt ?? row.createdAt } : row,
  );
}

/** Of two packages in force, the later start wins. */
export function corrected(holdings: Holdings, now: Instant): Holdings {
  const [, ...superseded] = holdings.terms
    .filter((term) => term.kind === 'package' && term.inForceSince && !hasExpired(term, now))
    .sort(
      (a, b) =>
        compareInstants(b.startsAt, a.startsAt) ||
        compareInstants(b.updatedAt, a.updatedAt) ||
        compareText(a.key, b.key),
    );
  return withTerms(holdings, ...superseded.map((term) => asEnded(term, 'inactive')));
}
