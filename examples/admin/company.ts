import * as actions from './actions.ts';
import { activityCard } from './activity.ts';
import { card, h, quiet } from './dom.ts';
import { type Account, type Company, heldPackage, heldPhases } from './model.ts';
import { modulesCard } from './modules.ts';
import { standingBadge } from './standing.ts';
import { scaleFor, timeline } from './timeline.ts';
import { usageCard } from './usage.ts';
import { bookingName, day } from './words.ts';

type Open = (action: actions.Action) => void;

function buttons(account: Account, open: Open): HTMLElement {
  const { company } = account;
  const [base, held] = [heldPackage(company.schedule), heldPhases(company.schedule)];
  const packages = account.packages.filter(({ isActive }) => isActive);
  const addons = account.addons.filter(
    ({ isActive, key }) => isActive && !held.some((phase) => phase.kind === 'ADDON' && phase.key === key),
  );
  const button = (text: string, action: () => actions.Action, className = '') =>
    h('button', { className, onclick: () => open(action()) }, text);
  return h(
    'div',
    { className: 'buttons' },
    !base &&
      packages.length > 0 &&
      button('Start a package', () => actions.start(company, 'package', packages), 'primary'),
    base?.status === 'PAUSED'
      ? button('Resume', () => actions.resume(company), 'primary')
      : base && button('Upgrade or change', () => actions.changePackage(account, base), 'primary'),
    addons.length > 0 && button('Sell add-on', () => actions.start(company, 'add-on', addons)),
    held.length > 0 && button('Cancel…', () => actions.cancel(company)),
  );
}

function heading(company: Company): HTMLElement {
  const address = company.addresses.find(({ isPrimary }) => isPrimary) ?? company.addresses[0];
  const facts = [
    [address?.city, address?.country].filter(Boolean).join(', '),
    company.email,
    `joined ${day(company.createdAt)}`,
    `version ${company.schedule.entitlementVersion}`,
  ];
  return h(
    'div',
    {},
    h('div', { className: 'title' }, h('h2', { tabIndex: -1 }, company.displayName), standingBadge(company)),
    quiet(facts.filter(Boolean).join(' · ')),
  );
}

function scheduleCard(company: Company, open: Open): HTMLElement {
  const { phases, bookings } = company.schedule;
  const rows = bookings.map((booking) => {
    const name = bookingName(booking, phases);
    const undo = h(
      'button',
      { ariaLabel: `Undo: ${name}`, onclick: () => open(actions.undo(company, booking)) },
      'Undo',
    );
    return h('li', {}, h('time', { dateTime: booking.at }, day(booking.at)), h('span', {}, name), undo);
  });
  return card(
    'Schedule',
    timeline(phases, scaleFor(company.schedule), 'No package or add-on is held or booked.'),
    rows.length > 0 && h('ul', { className: 'bookings', ariaLabel: 'Bookings' }, ...rows),
  );
}

export function companyView(account: Account, open: Open): HTMLElement[] {
  const { company } = account;
  return [
    h(
      'header',
      {},
      heading(company),
      buttons(account, open),
      h('p', { className: 'about' }, company.profile?.description),
    ),
    scheduleCard(company, open),
    h('div', { className: 'columns' }, usageCard(company), modulesCard(company), activityCard(account)),
  ];
}
