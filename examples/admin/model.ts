import type { CompanyQuery, CompanyRowFragment, PhaseFragment } from './operations.generated.ts';

export type Company = NonNullable<CompanyQuery['company']>;
export type Schedule = CompanyRowFragment['schedule'];

/** A company, with the products that it could be sold. */
export interface Account extends CompanyQuery {
  company: Company;
}

/** A company has one slot for its package, which is null here as in an operation, and one for each add-on. */
export function addonKeyOf({ kind, key }: Pick<PhaseFragment, 'kind' | 'key'>): string | null {
  return kind === 'ADDON' ? key : null;
}

export function hasPassed(instant: string | null): boolean {
  return instant !== null && Date.parse(instant) <= Date.now();
}

/** With a minute's leeway, since what Core starts now may be just ahead of the browser's clock. */
export function isLater({ startsAt }: PhaseFragment): boolean {
  return startsAt !== null && Date.parse(startsAt) > Date.now() + 60_000;
}

/** A slot's first phase is held, unless its start is still booked. */
export function heldPhases({ phases, bookings }: Schedule): PhaseFragment[] {
  return phases.filter(
    (phase) =>
      phase === phases.find((other) => addonKeyOf(other) === addonKeyOf(phase)) &&
      !bookings.some(
        ({ operation, kind, key, at }) =>
          operation === 'START' && kind === phase.kind && key === phase.key && at === phase.startsAt,
      ),
  );
}

export function heldPackage(schedule: Schedule): PhaseFragment | undefined {
  return heldPhases(schedule).find(({ kind }) => kind === 'PACKAGE');
}

/** Where the phase stops being paid for, if it goes on beyond that. */
export function graceStart({ status, paidUntil, endsAt }: PhaseFragment): string | null {
  return status === 'ACTIVE' && paidUntil && endsAt && Date.parse(paidUntil) < Date.parse(endsAt) ? paidUntil : null;
}
