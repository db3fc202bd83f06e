import { type RawBuilder, sql } from 'kysely';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import { changedItems, hasId } from '../../../platform/values/objects.ts';
import { instantFromPostgres } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Account } from '../model/account.ts';
import type { Booking } from '../model/booking.ts';
import type { Holdings } from '../model/holdings.ts';

/** A JSON array of the pending bookings of the company whose id is `companyId`. Pass it through `parseBookings`. */
export function selectBookings(
  companyId: RawBuilder<unknown>,
  isPending: RawBuilder<unknown> = sql`state = 'pending'`,
): RawBuilder<Booking[] | null> {
  return sql`(
    select jsonb_agg(details || jsonb_build_object('id', id, 'slot', addon_key, 'at', at::text, 'action', action, 'author',
      case when caller is not null then jsonb_build_object('caller', caller, 'changedBy', changed_by, 'reason', reason) end
    ) order by at, position)
    from company_bookings where company_id = ${companyId} and ${isPending})`;
}

export function parseBookings(rows: Booking[] | null): Booking[] {
  return (rows ?? []).map((booking) => ({ ...booking, at: instantFromPostgres(booking.at) }));
}

interface SentBooking {
  id: Uuid;
  companyId: Uuid;
  state: 'pending' | 'carried_out' | 'withdrawn';
  position: number;
  booking: Booking;
}

/** The bookings that are new, have changed, or are no longer pending. */
export function bookingsToSave({ companyId, holdings, carriedOutIds }: Account, stored: Holdings): SentBooking[] {
  const pending = ({ bookings }: Holdings) =>
    bookings.map((booking, index): SentBooking => {
      const position = index - bookings.findIndex(({ at }) => at === booking.at);
      return { id: booking.id, companyId, state: 'pending', position, booking };
    });
  const [before, after] = [pending(stored), pending(holdings)];
  const closed = before
    .filter(({ id }) => !hasId(after, id))
    .map((sent): SentBooking => ({ ...sent, state: carriedOutIds.includes(sent.id) ? 'carried_out' : 'withdrawn' }));
  return [...changedItems(before, after), ...closed];
}

/** `bookings` is a JSON array of what `bookingsToSave` gives. */
export const writeBookings = prepare(
  (param: Params<{ bookings: string }>) => sql`
    insert into company_bookings (company_id, id, state, position, addon_key, at, action, details, caller, changed_by, reason)
    select "companyId", id, state, position, booking ->> 'slot', (booking ->> 'at')::timestamptz, booking ->> 'action',
      booking - '{id, slot, at, action, author}'::text[],
      booking #>> '{author, caller}', booking #>> '{author, changedBy}', booking #>> '{author, reason}'
    from json_to_recordset(${param('bookings')}) as sent ("companyId" uuid, id uuid, state text, position int, booking jsonb)
    on conflict (company_id, id) do update set
      state = excluded.state, position = excluded.position, at = excluded.at, details = excluded.details`,
);
