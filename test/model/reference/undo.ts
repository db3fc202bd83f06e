import { refuseIf } from './outcomes.ts';
import { Slot } from './slot.ts';

// A company's `undos` hold, for each slot, its booked cancellation and the bookings that the cancellation displaced.

/** The add-ons that a booking `ends` belong to their own slots. */
const printOf = (slot) =>
  JSON.stringify(slot.printed, (name, value) => (name === 'id' || name === 'ends' ? undefined : value));

/** Drops each undo for which a write has changed the cancelled slot, or a slot that a displaced booking would change. */
export function forgetUndos(world, before, after) {
  const hasChanged = (name) => printOf(new Slot(world, before, name)) !== printOf(new Slot(world, after, name));
  for (const [name, { displaced }] of Object.entries(after.undos)) {
    const reached = displaced.flatMap(({ slotName, booking }) => [slotName, ...((booking.term && booking.ends) || [])]);
    if ([name, ...reached].some(hasChanged)) delete after.undos[name];
  }
}

export function restore(slot, { bookingId }) {
  const { world, company } = slot;
  const { cancellation, displaced } = company.undos[slot.name] ?? {};
  const named = slot.bookings.find(({ id }) => id === bookingId);
  refuseIf(named && named.op !== 'cancel', 400, 'no cancellation');
  refuseIf(!slot.bookings.includes(cancellation), 409, 'no cancellation that can be undone');
  refuseIf((bookingId ?? cancellation.id) !== cancellation.id, 409, 'not the cancellation');
  slot.withdraw((booking) => booking === cancellation);
  for (const { slotName, booking } of displaced) {
    const own = new Slot(world, company, slotName);
    const product = world.products[booking.term?.key];
    refuseIf(product && !product.isActive && !own.hasTermOf(product.key), 409, 'no longer sold');
    if (product) booking.ends &&= booking.ends.filter((key) => product.allowedAddons?.includes(key) === false);
    own.add(booking);
  }
  slot.repaint();
}
