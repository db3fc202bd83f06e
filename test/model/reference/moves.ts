import { bump, carryOut } from './company.ts';
import { endOf } from './days.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { clashesAdded, clashesOf } from './package-rules.ts';
import { listPrice } from './prices.ts';
import { isRenewableLate, LATE_DAYS } from './renewal.ts';
import { slotsOf } from './slot.ts';
import { forgetUndos } from './undo.ts';

// Retiring a package. A moved term is the same object in the log, under another key.

/** The term of a package that can still be renewed late. */
function lapsedTerm(slot, key) {
  const hasJustEnded = ({ term }) =>
    term?.key === key && endOf(term) <= slot.today && slot.today < endOf(term) + LATE_DAYS;
  const isUnclear = slot.company.unclearRows[key] || slot.isRowTaken(key);
  leaveOutIf(
    isUnclear && !slot.held() && slot.log.some(hasJustEnded),
    'moving a lapsed term that its row may not show',
  );
  const last = slot.lastOf(key);
  return isRenewableLate(slot, last) ? last.term : undefined;
}

function rename(term, from, to) {
  Object.assign(term, { key: to.key, formerKeys: [...(term.formerKeys ?? []), term.key], pins: undefined });
  term.interval ??= from.billingInterval;
  if (term.revivedFrom) rename(term.revivedFrom, from, to);
}

/** Gives the company as it is once moved, or why it is skipped, or nothing if it is no holder. */
function moveCompany(world, company, fromKey, to, { reprice, dropIncompatibleAddons }) {
  const draft = structuredClone(company);
  const [base, ...addons] = slotsOf(world, draft);
  const lapsed = lapsedTerm(base, fromKey);
  const terms = [...base.terms, lapsed].filter((term) => term?.key === fromKey);
  if (terms.length === 0) return {};
  if (base.hasTried(fromKey) || draft.unclearTrials[fromKey])
    Object.assign(draft.unclearTrials, { [fromKey]: true, [to.key]: true });
  const known = clashesOf(world, draft);
  const isForbidden = (key) => to.allowedAddons?.includes(key) === false;
  const arrivalOf = (term) => base.bookings.find((booking) => booking.term === term) ?? { term, at: world.today };
  for (const term of terms) {
    rename(term, world.products[fromKey], to);
    arrivalOf(term).ends &&= arrivalOf(term).ends.filter(isForbidden);
  }

  const stranded = clashesAdded(world, draft, known).map(({ term, addonTerm }) => [term, addonTerm.key]);
  const barsRenewal = lapsed && addons.some(({ name, terms }) => isForbidden(name) && terms.length > 0);
  if ((stranded.length > 0 || barsRenewal) && !dropIncompatibleAddons) return { reason: 'incompatible_addon' };
  for (const term of reprice ? terms : []) {
    term.price = listPrice(to, { billingInterval: term.interval, ...term.price, region: term.region });
    if (!term.price) return { reason: 'no_such_price' };
  }
  for (const [term, addonKey] of stranded) {
    const arrival = arrivalOf(term);
    arrival.ends = [...(arrival.ends ?? []), addonKey].sort();
    if (arrival.at === world.today) carryOut(world, draft, [arrival]);
  }
  draft.unclearRows[fromKey] = true;
  forgetUndos(world, company, draft);
  bump(world, draft);
  return { moved: draft };
}

/** `indexes` are the companies that the call names. Gives each one's outcome, and changes nothing. */
export function planMoves(world, fromKey, indexes, input) {
  const to = world.products[input.toPackageKey];
  refuseIf(to.key === fromKey, 400, 'the same package');
  refuseIf(!to.isActive, 409, 'not sold');
  return indexes.map((index) => ({ index, ...moveCompany(world, world.companies[index], fromKey, to, input) }));
}
