import { badge, card, h, quiet } from './dom.ts';
import type { Company } from './model.ts';
import { day, originName } from './words.ts';

type Explanation = Company['moduleExplanations'][number];

function why({ sources, enabledUntil, reason, cause, startsAt, endedAt, offeredBy }: Explanation): string {
  const origin = cause ? originName(cause) : 'What gives it';
  const on = (instant: string | null) => (instant ? ` on ${day(instant)}` : '');
  switch (reason) {
    case null:
      return (
        sources.map((source) => originName(source.origin)).join(' + ') +
        (enabledUntil ? ` · on until ${day(enabledUntil)}` : '')
      );
    case 'BLOCKED':
      return 'Blocked';
    case 'PACKAGE_REQUIRED':
      return `${origin} gives it only with a bought package`;
    case 'SCHEDULED':
      return `${origin} starts${on(startsAt)}`;
    case 'PAUSED':
      return `${origin} is paused${startsAt ? ` until ${day(startsAt)}` : ''}`;
    case 'ENDED':
      return `${origin} ended${on(endedAt)}`;
    case 'EARLIER_MAPPING':
      return `${origin} gives it only to newer holders`;
    case 'MODULE_INACTIVE':
      return 'Switched off for everyone';
    case 'UNKNOWN':
      return 'Not known';
    case 'NEVER_BOUGHT':
      return offeredBy.length > 0
        ? `Never bought · sold as ${offeredBy.map(({ name }) => name).join(' or ')} add-on`
        : 'Never bought';
  }
}

function moduleRow(explanation: Explanation): HTMLElement {
  const { module, isEnabled } = explanation;
  return h(
    'li',
    {},
    isEnabled ? badge('On', 'good') : badge('Off', 'plain'),
    h('div', {}, h('strong', {}, module.name), quiet(why(explanation))),
  );
}

export function modulesCard({ moduleExplanations }: Company): HTMLElement {
  const onFirst = moduleExplanations.toSorted((a, b) => Number(b.isEnabled) - Number(a.isEnabled));
  return card('Modules', h('ul', { className: 'modules' }, ...onFirst.map(moduleRow)));
}
