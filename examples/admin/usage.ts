import { card, h, quiet } from './dom.ts';
import type { Company } from './model.ts';
import { amount, day, originName } from './words.ts';

function usageRow({
  resource,
  limit,
  used,
  remaining,
  periodEnd,
  sources,
}: Company['allowances'][number]): HTMLElement {
  const total = limit === null ? 'unlimited' : amount(limit);
  const share = limit === null ? 0 : remaining === 0 ? 1 : Math.min(1, used / limit);
  const fill = h('span', { className: share === 1 ? 'bad' : share >= 0.85 ? 'warn' : 'info' });
  fill.style.width = `${share * 100}%`;
  const notes = [
    remaining !== null && (remaining === 0 ? 'None left' : `${amount(remaining)} left`),
    periodEnd && `resets ${day(periodEnd)}`,
    sources.map(({ origin }) => originName(origin)).join(' + '),
  ];
  const figures = `${amount(used)} of ${total}`;
  return h(
    'li',
    {},
    h('div', { className: 'spread' }, h('strong', {}, resource.name), h('span', {}, figures)),
    limit !== null &&
      h(
        'div',
        {
          className: 'meter',
          role: 'meter',
          ariaLabel: resource.name,
          ariaValueNow: String(Math.round(share * 100)),
          ariaValueText: figures,
        },
        fill,
      ),
    quiet(notes.filter(Boolean).join(' · ')),
  );
}

export function usageCard({ allowances }: Company): HTMLElement {
  return card(
    'Usage',
    allowances.length > 0
      ? h('ul', { className: 'usage' }, ...allowances.map(usageRow))
      : quiet('Nothing in force gives it a limit or a quota.'),
  );
}
