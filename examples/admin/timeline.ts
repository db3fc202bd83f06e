import { h, quiet } from './dom.ts';
import { addonKeyOf, graceStart, isLater, type Schedule } from './model.ts';
import type { PhaseFragment } from './operations.generated.ts';
import { day, phaseName, phaseSentence } from './words.ts';

const DAY_MS = 86_400_000;

export interface Scale {
  from: number;
  now: number;
  to: number;
}

/** Wide enough for every change that is coming. A far end runs off the edge, so that it does not squeeze the rest. */
export function scaleFor(...schedules: Schedule[]): Scale {
  const now = Date.now();
  const changes = schedules.flatMap(({ phases, bookings }) => [
    ...phases.map(({ startsAt }) => startsAt),
    ...bookings.map(({ at }) => at),
  ]);
  const ahead = Math.max(60 * DAY_MS, ...changes.map((at) => (at ? (Date.parse(at) - now) * 1.5 : 0)));
  return { from: now - ahead / 8, now, to: now + ahead };
}

function percent({ from, to }: Scale, ms: number): number {
  return Math.min(100, Math.max(0, ((ms - from) / (to - from)) * 100));
}

function placed(element: HTMLElement, scale: Scale, ms: number): HTMLElement {
  element.style.left = `${percent(scale, ms)}%`;
  return element;
}

function bar(
  scale: Scale,
  className: string,
  label: string,
  startsAt: string | null,
  endsAt: string | null,
): HTMLElement {
  const [start, end] = [startsAt ? Date.parse(startsAt) : -Infinity, endsAt ? Date.parse(endsAt) : Infinity];
  const element = h('span', { className: `bar ${className}`, title: label }, label);
  element.classList.toggle('runs-on', end > scale.to);
  element.hidden = start >= scale.to || end <= scale.from;
  element.style.width = `${percent(scale, end) - percent(scale, start)}%`;
  return placed(element, scale, start);
}

function barsOf(scale: Scale, phase: PhaseFragment): HTMLElement[] {
  const grace = graceStart(phase);
  const className = `${phase.status.toLowerCase()} ${phase.kind.toLowerCase()}${isLater(phase) ? ' later' : ''}`;
  const paid = bar(scale, className, phaseName(phase), phase.startsAt, grace ?? phase.endsAt);
  return grace ? [paid, bar(scale, 'grace', 'Grace', grace, phase.endsAt)] : [paid];
}

function lane(scale: Scale, phases: PhaseFragment[]): HTMLElement {
  const [first] = phases;
  const bars = phases.flatMap((phase) => barsOf(scale, phase));
  return h(
    'li',
    { className: 'lane' },
    h('strong', {}, first?.kind === 'ADDON' ? first.product.name : 'Package'),
    // The sentence below says all that the drawing does.
    h(
      'div',
      { className: 'track', ariaHidden: 'true' },
      ...bars,
      placed(h('span', { className: 'now' }), scale, scale.now),
    ),
    quiet(phases.map(phaseSentence).join('; then ')),
  );
}

function axis(scale: Scale): HTMLElement {
  const ticks = [1, 2, 3].map((step) => scale.now + ((scale.to - scale.now) * step) / 3.5);
  return h(
    'div',
    { className: 'axis', ariaHidden: 'true' },
    placed(h('span', { className: 'today' }, 'Today'), scale, scale.now),
    ...ticks.map((ms) => placed(h('span', {}, day(ms)), scale, ms)),
  );
}

/** One lane for each slot, with its phases as bars. */
export function timeline(phases: PhaseFragment[], scale: Scale, whenEmpty: string): HTMLElement {
  if (phases.length === 0) return quiet(whenEmpty);
  const slots = [...new Set(phases.map(addonKeyOf))];
  const lanes = slots.map((slot) =>
    lane(
      scale,
      phases.filter((phase) => addonKeyOf(phase) === slot),
    ),
  );
  return h('div', { className: 'timeline' }, axis(scale), h('ul', {}, ...lanes));
}
