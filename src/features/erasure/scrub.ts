import { type RawBuilder, sql } from 'kysely';
import type { Instant } from '../../platform/values/time.ts';
import type { Company, Profile } from '../companies/model.ts';
import type { Scrubbers } from '../ledger/change.ts';

const ERASED = 'Erased company';
export const ERASED_ACTOR = 'erased';

/** A `source` is free text, so only those that Core and its specification use are known to name nobody. */
const KNOWN_SOURCES = ['billing_sync', 'self_service', 'platform_admin', 'admin', 'system', 'migration', 'catalog'];

const OWN_ROWS = ['company_addresses', 'company_social_links', 'company_documents'];

/** What an actor may be called that is the company itself. */
export function contactsOf({ email, billingEmail, createdByUserId }: Company, profile: Profile | undefined): string[] {
  return [email, billingEmail, profile?.email, createdByUserId].flatMap((text) => text?.toLowerCase() ?? []);
}

export function scrubbersOf(contacts: string[]): Scrubbers {
  return {
    // Who acted is a fact of the history, unless it was the company itself.
    actor: (name) =>
      sql`${sql.ref(name)} = case when lower(${sql.ref(name)}) = any(${contacts}) then ${ERASED_ACTOR} else ${sql.ref(name)} end`,
    source: sql`source = case when source = any(${KNOWN_SOURCES}) then source end`,
  };
}

/** The statements that take a company's names, contacts and free text out of every table but the ledger's and the queue's, in order. */
export function scrubbing({ id, stripeCustomerId }: Company, contacts: string[], now: Instant): RawBuilder<unknown>[] {
  const ours = sql`where company_id = ${id}`;
  const { actor } = scrubbersOf(contacts);
  const rowIds = sql.join(
    [...OWN_ROWS, 'business_units'].map((table) => sql`select id::text from ${sql.table(table)} ${ours}`),
    sql` union all `,
  );
  const ownCustomer = sql`where customer_id = ${stripeCustomerId}
    and not exists (select from companies where stripe_customer_id = ${stripeCustomerId})`;

  return [
    sql`delete from idempotency_keys ${ours}`,
    // Where the path did not name the company, or the first release stored the answer, it begins with one of these ids.
    sql`delete from idempotency_keys where company_id is null and (
      substring(response from '"id":"([^"]+)"') in (select ${id}::text union all ${rowIds}) or strpos(response, ${`"companyId":"${id}","displayName"`}) > 0
      or starts_with(response, ${`{"success":true,"data":{"companyId":"${id}"`}))`,
    sql`update companies set name = ${ERASED}, legal_name = null, slug = null, old_id = null, business_id = null,
      email = null, phone = null, website = null, billing_email = null, stripe_customer_id = null, country_iso2 = null,
      created_by_user_id = null, metadata = '{}', erased_at = coalesce(erased_at, ${now}),
      updated_at = coalesce(erased_at, ${now}), revision = revision + (erased_at is null)::int where id = ${id}`,
    ...[...OWN_ROWS, 'company_profiles', 'billing_differences'].map(
      (table) => sql`delete from ${sql.table(table)} ${ours}`,
    ),
    ...['billing_events', 'billing_customers'].map((table) => sql`delete from ${sql.table(table)} ${ownCustomer}`),
    // Auth refers to units by id, and an adopted table may demand distinct names.
    sql`update business_units set name = 'Erased unit ' || id, code = null, slug = null, metadata = '{}', is_active = false ${ours}`,
    sql`update company_grants set description = null, ${actor('createdBy')} ${ours}`,
    sql`update usage_events set idempotency_key = null, refund_of = null, ${actor('recordedBy')} ${ours}
      and (idempotency_key is not null or refund_of is not null or lower(recorded_by) = any(${contacts}))`,
    sql`update audit_logs set reason = null, ${actor('actor')} ${ours} and action <> 'eraseCompany'`,
  ];
}
