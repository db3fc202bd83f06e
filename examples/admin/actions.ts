import { h } from './dom.ts';
import { type Account, addonKeyOf, type Company, hasPassed, heldPackage, heldPhases } from './model.ts';
import type { BookingFragment, OfferFragment, PhaseFragment } from './operations.generated.ts';
import { type Plan, planCancel, planChange, planResume, planStart, planWithdraw } from './plans.ts';
import { bookingName, day, price } from './words.ts';

/** What a dialog asks, and the operation that its answers amount to. */
export interface Action {
  title: string;
  confirm: string;
  done: string;
  isDestructive?: boolean;
  fields: HTMLElement[];
  plan(): Plan;
}

function field(label: string, control: HTMLElement): HTMLElement {
  return h('label', {}, h('span', {}, label), control);
}

function select(options: [value: string, text: string][], chosen?: string): HTMLSelectElement {
  return h('select', {}, ...options.map(([value, text]) => h('option', { value, selected: value === chosen }, text)));
}

function offerSelect(offers: OfferFragment[], chosen?: string): HTMLSelectElement {
  return select(
    offers.map((offer) => [offer.key, [offer.name, price(offer)].filter(Boolean).join(' · ')]),
    chosen,
  );
}

function quantityInput(quantity: number): HTMLInputElement {
  return h('input', { type: 'number', min: '1', required: true, value: String(quantity) });
}

/** Nothing is open by accident: a product with a recurring price is sold for one period. */
function firstPeriod(offers: OfferFragment[], key: string): { periods: number } | { paidUntil: null } {
  const interval = offers.find((offer) => offer.key === key)?.billingInterval;
  return interval && interval !== 'ONE_TIME' ? { periods: 1 } : { paidUntil: null };
}

function hasPeriodEnd({ paidUntil }: PhaseFragment): boolean {
  return paidUntil !== null && !hasPassed(paidUntil);
}

/** A move made now keeps what was paid for, also beneath a trial, and an open term stays open. */
function keptEnd({ schedule }: Company, held: PhaseFragment, at: string): { paidUntil: string | null } | undefined {
  const beneath = schedule.phases.find(
    ({ kind, status, startsAt }) => kind === 'PACKAGE' && status === 'ACTIVE' && startsAt === held.endsAt,
  );
  const paid = held.status === 'TRIAL' ? beneath : held;
  return paid && at === 'now' && !hasPassed(paid.paidUntil) ? { paidUntil: paid.paidUntil } : undefined;
}

function cheapestFirst(offers: OfferFragment[]): OfferFragment[] {
  return offers.toSorted((a, b) => (a.priceMinor ?? 0) - (b.priceMinor ?? 0));
}

const NOW: [string, string] = ['now', 'Now'];
const PERIOD_END: [string, string] = ['period_end', 'At period end'];

export function changePackage({ company, packages }: Account, held: PhaseFragment): Action {
  const ladder = cheapestFirst(packages.filter(({ isActive, key }) => isActive || key === held.key));
  const nextUp = ladder[ladder.findIndex(({ key }) => key === held.key) + 1];
  const [product, seats] = [offerSelect(ladder, nextUp?.key ?? held.key), quantityInput(held.quantity)];
  const when = select(hasPeriodEnd(held) ? [NOW, PERIOD_END] : [NOW]);
  return {
    title: 'Change package',
    confirm: 'Confirm change',
    done: 'The change is saved.',
    fields: [field('Package', product), field('Seats', seats), field('When', when)],
    plan() {
      const input = { at: when.value, quantity: seats.valueAsNumber };
      // Naming the same package would make a new term, at today's price.
      if (product.value === held.key && held.status !== 'TRIAL') return planChange(company, input);
      const end = keptEnd(company, held, when.value) ?? firstPeriod(packages, product.value);
      return planChange(company, { ...input, packageKey: product.value, ...end });
    },
  };
}

export function start(company: Company, kind: 'package' | 'add-on', offers: OfferFragment[]): Action {
  const [product, quantity] = [offerSelect(cheapestFirst(offers)), quantityInput(1)];
  return {
    title: kind === 'package' ? 'Start a package' : 'Start an add-on',
    confirm: 'Confirm start',
    done: `The ${kind} has started.`,
    fields: [field(kind === 'package' ? 'Package' : 'Add-on', product), field('Quantity', quantity)],
    plan: () =>
      planStart(company, {
        ...(kind === 'package' ? { packageKey: product.value } : { addonKey: product.value }),
        ...firstPeriod(offers, product.value),
        quantity: quantity.valueAsNumber,
      }),
  };
}

export function cancel(company: Company): Action {
  const held = heldPhases(company.schedule);
  const slot = select(
    held.map((phase) => [
      addonKeyOf(phase) ?? '',
      `${phase.product.name} ${phase.kind === 'ADDON' ? 'add-on' : 'package'}`,
    ]),
  );
  const when = select([PERIOD_END, NOW]);
  function offerTimes(): void {
    const phase = held[slot.selectedIndex];
    when.replaceChildren(...select(phase && hasPeriodEnd(phase) ? [PERIOD_END, NOW] : [NOW]).options);
    when.selectedIndex = 0;
  }
  slot.oninput = offerTimes;
  offerTimes();
  return {
    title: 'Cancel',
    confirm: 'Confirm cancellation',
    done: 'The cancellation is saved.',
    isDestructive: true,
    fields: [field('What', slot), field('When', when)],
    plan: () => planCancel(company, { addonKey: slot.value || null, at: when.value }),
  };
}

export function resume(company: Company): Action {
  const title = `Resume ${heldPackage(company.schedule)?.product.name}`;
  return {
    title,
    confirm: 'Confirm resume',
    done: 'The package is back in force.',
    fields: [],
    plan: () => planResume(company, {}),
  };
}

export function undo(company: Company, booking: BookingFragment): Action {
  return {
    title: `Undo “${bookingName(booking, company.schedule.phases)}” on ${day(booking.at)}`,
    confirm: 'Confirm undo',
    done: 'The booking is withdrawn.',
    fields: [],
    plan: () => planWithdraw(company, { bookingId: booking.id, addonKey: addonKeyOf(booking) }),
  };
}
