import { badge, type Tone } from './dom.ts';
import { graceStart, hasPassed, heldPackage, heldPhases } from './model.ts';
import type { CompanyRowFragment } from './operations.generated.ts';
import { words } from './words.ts';

function standingOf({ status, schedule }: CompanyRowFragment): [text: string, Tone] {
  if (status !== 'ACTIVE') return [words(status), status === 'SUSPENDED' || status === 'REJECTED' ? 'bad' : 'plain'];
  const held = heldPackage(schedule) ?? heldPhases(schedule)[0];
  if (!held) return schedule.phases.length > 0 ? ['Starts later', 'info'] : ['Holds nothing', 'plain'];
  if (held.status === 'PAUSED') return ['Paused', 'warn'];
  if (hasPassed(graceStart(held))) return ['In grace', 'bad'];
  const next = schedule.bookings.find(({ kind }) => kind === 'PACKAGE');
  if (next?.operation === 'CANCEL') return ['Leaving', 'warn'];
  if (held.status === 'TRIAL') return ['Trial', 'info'];
  return next ? [`${words(next.operation)} booked`, 'info'] : ['Active', 'good'];
}

/** The one thing that support should know first about a company. */
export function standingBadge(company: CompanyRowFragment): HTMLElement {
  return badge(...standingOf(company));
}
