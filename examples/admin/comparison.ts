import { h } from './dom.ts';
import { addonKeyOf, type Schedule } from './model.ts';
import type { OutcomeFragment, PhaseFragment } from './operations.generated.ts';
import { scaleFor, timeline } from './timeline.ts';
import { bookingName, day } from './words.ts';

/** The slots that an operation changes, before and after, and what it books and withdraws. Undefined if it does nothing. */
export function comparison(before: Schedule, after: OutcomeFragment): HTMLElement[] | undefined {
  const slotIn = ({ phases }: Schedule, phase: PhaseFragment) =>
    JSON.stringify(phases.filter((other) => addonKeyOf(other) === addonKeyOf(phase)));
  const differs = (phase: PhaseFragment) => slotIn(before, phase) !== slotIn(after, phase);
  const [was, willBe] = [before.phases.filter(differs), after.phases.filter(differs)];
  const booked = after.bookings.filter(({ id }) => !before.bookings.some((booking) => booking.id === id));
  const effects = [
    ...booked.map((booking) =>
      h('li', { className: 'info' }, `Books: ${bookingName(booking, after.phases)} on ${day(booking.at)}`),
    ),
    ...after.withdrawn.map((booking) =>
      h('li', { className: 'warn' }, `Withdraws: ${bookingName(booking, before.phases)} on ${day(booking.at)}`),
    ),
  ];
  if (was.length + willBe.length + effects.length === 0) return undefined;

  const scale = scaleFor(before, after);
  const side = (title: string, phases: PhaseFragment[]) =>
    h(
      'section',
      { ariaLabel: title, className: title.toLowerCase() },
      h('h3', {}, title),
      timeline(phases, scale, 'Not held.'),
    );
  const sides = was.length + willBe.length > 0 ? [side('Before', was), side('After', willBe)] : [];
  return [...sides, h('ul', { className: 'effects' }, ...effects)];
}
