import { asksForPrice } from '../reference/prices.ts';

// Each draws a body that suits the scene, or nothing. `anyway` lets some through that should be refused.

const anyway = ({ chance }) => chance(0.06);

function timing(scene, { from, to } = { from: scene.today, to: Infinity }) {
  const { today, chance, pick, end } = scene;
  if (end < Infinity && chance(0.25)) return { at: 'period_end' };
  if (from === today && chance(0.45)) return pick([{}, {}, { at: 'now' }, { at: today - 2 }]);
  return { at: chance(0.2) && to < Infinity ? to : scene.dayWithin({ from, to }) };
}

function pricing({ pick, maybe, chance }) {
  const billingInterval = pick(['monthly', 'monthly', 'quarterly', 'quarterly', 'yearly']);
  const currency = pick(['USD', 'EUR', 'EUR', 'EUR', 'SGD']);
  const region = maybe(0.5, { region: pick(['sg', 'SG', 'FR', 'JP', null]) });
  if (chance(0.15)) return { ...region, price: { priceMinor: 77, currency, billingInterval } };
  return { ...region, ...maybe(0.35, { billingInterval }), ...maybe(0.5, { currency }) };
}

function sale(scene, when, priced = scene.maybe(0.45, pricing(scene))) {
  const { maybe, pick, chance, today, dayAfter } = scene;
  const from = when.at === 'period_end' ? Math.min(scene.end, today + 100) : Math.max(today, Number(when.at) || 0);
  const trial = maybe(0.25, {
    trial: true,
    ...maybe(0.6, { trialDays: pick([3, 5, 10]) }),
    ...maybe(0.7, { allowRepeatTrial: true }),
  });
  const end = pick([
    { periods: pick([1, 1, 2]) },
    { paidUntil: dayAfter(from) },
    { paidUntil: dayAfter(from + 10) },
    { paidUntil: null },
  ]);
  return {
    ...scene.naming(),
    ...when,
    ...trial,
    ...(chance(trial.trial ? 0.35 : 0.8) ? end : {}),
    ...maybe(0.4, scene.seats()),
    ...priced,
    ...maybe(0.15, { resetQuotas: true }),
    ...maybe(0.1, { source: 'self_service' }),
    ...(scene.inSlot.addonKey ? {} : maybe(0.5, { dropIncompatibleAddons: true })),
  };
}

/** A stretch of the schedule for an operation to aim at. */
function target(scene, wanted = () => true) {
  const fitting = scene.slot.stretches.filter(({ status }) => wanted(status));
  return scene.pick(fitting) ?? (anyway(scene) ? { from: scene.today, to: Infinity } : undefined);
}

const running = (status) => status !== 'paused';

export const OPERATION_DRAWS = {
  start: {
    weight: 14,
    draw(scene) {
      const free = scene.slot.stretches.at(-1)?.to;
      if (!scene.held || anyway(scene)) return sale(scene, timing(scene));
      return free < Infinity && scene.chance(0.4) && sale(scene, { at: free + scene.pick([0, 0, 5]) });
    },
  },
  'change of term': {
    do: 'change',
    weight: 14,
    draw(scene) {
      const stretch = target(scene, running);
      const body = stretch && sale(scene, timing(scene, stretch));
      return body && (body.packageKey || asksForPrice(body) ? body : { ...body, region: 'FR' });
    },
  },
  'change of price': {
    do: 'change',
    weight: 6,
    draw(scene) {
      const stretch = target(scene, running);
      const { packageKey, ...body } = stretch ? sale(scene, timing(scene, stretch), pricing(scene)) : {};
      return asksForPrice(body) && body;
    },
  },
  'change that inherits a price': {
    do: 'change',
    weight: 20,
    draw({ held, inSlot, naming, pick, today, dayAfter }) {
      const { price, region } = held?.term ?? {};
      const isUnusual = region || (price && (price.currency !== 'USD' || price.billingInterval === 'yearly'));
      return (
        !inSlot.addonKey && isUnusual && { ...naming(), ...pick([{ periods: 1 }, { paidUntil: dayAfter(today) }]) }
      );
    },
  },
  'change of quantity': {
    do: 'change',
    weight: 7,
    draw(scene) {
      const stretch = target(scene, running);
      return (
        stretch && {
          ...scene.inSlot,
          ...timing(scene, stretch),
          ...scene.seats(),
          ...scene.maybe(0.1, { region: null }),
        }
      );
    },
  },
  renew: {
    weight: 10,
    draw(scene) {
      const term = scene.pick(scene.slot.stretches)?.term;
      if (!(term?.paidUntil < Infinity) && !anyway(scene)) return;
      return renewal(scene, term);
    },
  },
  'late renewal': {
    do: 'renew',
    weight: 16,
    draw: (scene) => scene.last && (!scene.last.off || anyway(scene)) && renewal(scene, scene.last.term),
  },
  'renewal by a former key': {
    do: 'renew',
    weight: 20,
    draw(scene) {
      const term = scene.pick([...scene.slot.terms, scene.last?.term].filter((term) => term?.formerKeys));
      return term?.paidUntil < Infinity && { ...renewal(scene, term), packageKey: scene.pick(term.formerKeys) };
    },
  },
  'cancel before a booking': {
    do: 'cancel',
    weight: 6,
    draw(scene) {
      const to = scene.pick(scene.slot.bookings)?.at;
      return scene.held && to && { ...scene.inSlot, at: scene.dayWithin({ from: scene.today, to: to + 1 }) };
    },
  },
  restore: {
    do: 'withdraw',
    weight: 30,
    draw(scene) {
      const booking = scene.slot.bookings.findIndex(({ op }) => op === 'cancel');
      if (!(booking >= 0 && (scene.company.undos[scene.slot.name] || scene.chance(0.3)))) return;
      return { ...scene.inSlot, restore: true, ...scene.maybe(0.5, { booking }) };
    },
  },
  cancel: {
    weight: 6,
    draw(scene) {
      const stretch = target(scene);
      return stretch && { ...scene.inSlot, ...timing(scene, stretch) };
    },
  },
  pause: {
    weight: 6,
    draw(scene) {
      const stretch = target(scene);
      if (!stretch) return;
      const when = timing(scene, stretch);
      const from = Math.max(scene.today, Number(when.at) || 0);
      return { ...scene.inSlot, ...when, ...scene.maybe(0.35, { resumesAt: scene.dayWithin({ ...stretch, from }) }) };
    },
  },
  resume: {
    weight: 14,
    draw(scene) {
      const stretch = target(scene, (status) => status === 'paused');
      return stretch && { ...scene.inSlot, ...timing(scene, stretch) };
    },
  },
  withdraw: {
    weight: 10,
    draw(scene) {
      const booking = scene.pick([...scene.slot.bookings.keys()]);
      if (booking === undefined) return anyway(scene) && scene.inSlot;
      return { ...scene.inSlot, ...scene.maybe(0.7, { booking }) };
    },
  },
};

function renewal(scene, term) {
  const { pick, maybe, today } = scene;
  const paid = term?.paidUntil < Infinity ? term.paidUntil : today;
  const paidUntil = scene.chance(0.1) ? paid - pick([0, 0, 1]) : scene.dayAfter(Math.max(paid, today));
  return {
    ...(scene.chance(0.7) ? scene.naming(term?.key) : scene.inSlot),
    ...pick([{ periods: pick([1, 1, 2]) }, { paidUntil }]),
    ...maybe(0.2, { resetQuotas: true }),
  };
}
