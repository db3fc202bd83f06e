import { addonKeyOf, graceStart, isLater } from './model.ts';
import type { BookingFragment, OfferFragment, OriginFragment, PhaseFragment } from './operations.generated.ts';

const LOCALE = 'en-US';
const INTERVALS = { MONTHLY: '/month', QUARTERLY: '/quarter', YEARLY: '/year', ONE_TIME: ' once' };

export function words(code: string): string {
  const text = code.toLowerCase().replaceAll('_', ' ');
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** In UTC, as Core counts periods. The year is left out for the months around today. */
export function day(instant: string | number): string {
  const date = new Date(instant);
  const isNear = Math.abs(date.getTime() - Date.now()) < 150 * 86_400_000;
  return date.toLocaleDateString(LOCALE, {
    day: 'numeric',
    month: 'short',
    year: isNear ? undefined : 'numeric',
    timeZone: 'UTC',
  });
}

export function moment(instant: string): string {
  return `${day(instant)}, ${new Date(instant).toISOString().slice(11, 16)} UTC`;
}

export function amount(value: number): string {
  return value.toLocaleString(LOCALE);
}

/** `priceMinor` is a decimal amount, despite its name. */
export function price({
  priceMinor,
  currency,
  billingInterval,
}: Pick<OfferFragment, 'priceMinor' | 'currency' | 'billingInterval'>): string {
  if (priceMinor === null || !currency) return '';
  const money = priceMinor.toLocaleString(LOCALE, {
    style: 'currency',
    currency,
    trailingZeroDisplay: 'stripIfInteger',
  });
  return money + (billingInterval ? INTERVALS[billingInterval] : '');
}

export function originName({ kind, key, product, grant }: OriginFragment): string {
  if (grant) return `${words(grant.reason)} grant`;
  return `${product?.name ?? key} ${kind === 'ADDON' ? 'add-on' : 'package'}`;
}

export function phaseName({ product, quantity, status }: PhaseFragment): string {
  return [product.name, quantity > 1 && `× ${quantity}`, status !== 'ACTIVE' && status.toLowerCase()]
    .filter(Boolean)
    .join(' ');
}

export function phaseSentence(phase: PhaseFragment): string {
  const { startsAt, endsAt, status } = phase;
  const grace = graceStart(phase);
  const end =
    grace && endsAt
      ? `until ${day(grace)}, with grace to ${day(endsAt)}`
      : endsAt
        ? `until ${day(endsAt)}`
        : 'with no end';
  return [
    phaseName(phase),
    status === 'ACTIVE' && phase.price && `at ${price(phase.price)}`,
    startsAt && isLater(phase) && `from ${day(startsAt)}`,
    end,
  ]
    .filter(Boolean)
    .join(' ');
}

export function bookingName(booking: BookingFragment, phases: PhaseFragment[]): string {
  if (booking.operation !== 'CHANGE') return `${words(booking.operation)} ${booking.product.name}`;
  const next = phases.find((phase) => addonKeyOf(phase) === addonKeyOf(booking) && phase.startsAt === booking.at);
  return `Change to ${next ? phaseName(next) : booking.product.name}`;
}
