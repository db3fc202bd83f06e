import { card, h, quiet } from './dom.ts';
import type { Account, Company } from './model.ts';
import { day, moment, words } from './words.ts';

type Entry = Company['history']['nodes'][number];
type NameOf = (kind: string, key: string | null) => string;

const NOUNS: Record<string, string> = {
  start: 'start of',
  change: 'change to',
  cancel: 'cancellation of',
  pause: 'pause of',
  resume: 'return of',
};

/** The payload is free JSON, so each booking in it is checked before it is read. */
function bookingsIn(list: unknown, nameOf: NameOf): string[] {
  const items: unknown[] = Array.isArray(list) ? list : [];
  return items.flatMap((item) => {
    if (typeof item !== 'object' || !item || !('operation' in item && 'kind' in item && 'key' in item && 'at' in item))
      return [];
    const noun = NOUNS[String(item.operation)] ?? 'change to';
    return `the ${noun} ${nameOf(String(item.kind), String(item.key))} on ${day(String(item.at))}`;
  });
}

function headline({ changeType, entityType, entityKey, newStatus, payload, source }: Entry, nameOf: NameOf): string {
  if (changeType === 'company_status_changed' && newStatus) return `Company is now ${words(newStatus).toLowerCase()}`;
  const [, verb] = /^(?:basic|addon|grant)_(\w+)$/.exec(changeType) ?? [];
  if (!verb) return words(changeType);
  const name = entityType === 'grant' ? 'A grant' : nameOf(entityType, entityKey);
  const [booked, withdrawn] = [bookingsIn(payload.booked, nameOf), bookingsIn(payload.withdrawn, nameOf)];
  if (source === 'migration' && booked.length === 0)
    return `${name} was imported${newStatus ? ` as ${newStatus}` : ''}`;
  if (verb === 'activated') return `${name} ${newStatus === 'trial' ? 'trial began' : 'began'}`;
  if (verb === 'deactivated' && (newStatus === 'active' || newStatus === 'trial')) return `${name} gave way`;
  if (verb === 'deactivated')
    return `${name} ${newStatus === 'inactive' ? 'ended' : newStatus === 'expired' ? 'expired' : `was ${newStatus}`}`;
  if (booked.length > 0) return `Booked ${booked.join(' and ')}`;
  if (withdrawn.length > 0) return `Withdrew ${withdrawn.join(' and ')}`;
  return `${name} was updated${newStatus && newStatus !== 'active' ? ` (${newStatus})` : ''}`;
}

export function activityCard({ company: { history }, packages, addons }: Account): HTMLElement {
  const nameOf: NameOf = (kind, key) =>
    (kind === 'addon' ? addons : packages).find((product) => product.key === key)?.name ?? key ?? '';
  const rows = history.nodes.map((entry) =>
    h(
      'li',
      {},
      h('strong', {}, headline(entry, nameOf)),
      entry.reason && h('p', {}, `“${entry.reason}”`),
      quiet([moment(entry.createdAt), entry.changedBy].filter(Boolean).join(' · ')),
    ),
  );
  return card(
    'Activity',
    rows.length > 0 ? h('ol', { className: 'activity' }, ...rows) : quiet('Nothing has happened yet.'),
    history.totalCount > rows.length && quiet(`The latest ${rows.length} of ${history.totalCount}.`),
  );
}
