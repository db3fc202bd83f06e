import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../../platform/database/database.ts';
import { readClock } from '../../../platform/database/expressions.ts';

// Switching off a product that a company never had stores an ended term, only so that the product's row has a term to show.
// That term has no start, and ends as its row is created. Nothing was bought, so it must not count as churn.
const IS_PLACEHOLDER = sql`starts_at is null and ended_at is not distinct from created_at`;

/** A relation of every term as callers see it now, archived terms included. */
export async function listedTerms(db: Db): Promise<RawBuilder<unknown>> {
  // With the volatile `NOW` in it, PostgreSQL would sort the whole relation for each page, rather than follow an index.
  const now = await readClock(db);
  // As `isOnTrial`. An ended term is a trial if it ended before it had any paid time.
  const isTrial = sql`is_trial and coalesce(active_from >= ended_at, active_from > ${now}, true)`;
  const isInGrace = sql`state in ('in_force', 'covered') and paid_until is not null
    and paid_until <= ${now} and expires_at > ${now}`;
  return sql`(
    select id, company_id, kind, key, state, owner, starts_at, ends_at, paid_until, quantity, price, region, is_leaving, ended_at,
      ${isTrial} as is_trial, ${isInGrace} as is_in_grace,
      case when ended_at < starts_at then 'withdrawn' else end_reason end as end_reason
    from company_terms where not (${IS_PLACEHOLDER})) term`;
}
