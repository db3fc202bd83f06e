import { impose, lift, newBlock } from '../../../src/features/blocks/model.ts';
import { fallbackOf } from '../../../src/features/catalog/model.ts';
import { causeOf } from '../../../src/features/ledger/model/history.ts';
import { planMove } from '../../../src/features/moving-holders/move-company.ts';
import { catalogOf, withProduct } from './catalog.ts';
import { ACTOR, instruct } from './company.ts';

// Unlike the model test's, these steps avoid no corner. Most of their times are ones that the holdings already have.

const DAY = 86_400;
const spell = (ms) => new Date(ms).toISOString().replace('.000Z', 'Z');

const PACKAGES = ['basic', 'max', 'pro'];
const ADDONS = ['ai', 'vault'];
const STATUSES = ['active', 'active', 'active', 'trial', 'paused', 'inactive', 'cancelled', 'expired'];
const SUBSCRIPTION_IDS = ['sub_1', 'sub_2'];
const STATES = ['active', 'active', 'active', 'trial', 'overdue', 'paused', 'ended', 'unknown'];

function product(kind, key, fields) {
  const mapping = { provider: 'stripe', providerPriceId: `price_${key}`, entityType: kind, entityKey: key };
  const rules = [{ resourceKey: 'reports', value: key.length, perUnit: true }];
  const price = { priceMinor: key.length, currency: 'USD', billingInterval: 'monthly' };
  const prices = [{ priceMinor: 90, currency: 'EUR', billingInterval: 'quarterly', region: null }];
  return { key, moduleKeys: [key], rules, billingProducts: [mapping], ...price, prices, ...fields };
}

export const CATALOG = catalogOf({
  packages: [
    product('package', 'basic', { prices: [] }),
    product('package', 'max', { trialDays: 10 }),
    product('package', 'pro', { trialDays: 5, graceDays: 5 }),
  ],
  addons: [product('addon', 'ai', { trialDays: 10 }), product('addon', 'vault', { graceDays: 3 })],
  resources: [{ key: 'reports', type: 'quota', resetPeriod: 'monthly', stacking: 'additive' }],
});

const shift = (instant, seconds) => spell(Date.parse(instant) + seconds * 1000);

function timesOf(dice, { holdings, now }) {
  const known = [
    ...holdings.terms.flatMap((term) => [term.startsAt, term.endsAt, term.paidUntil, term.expiresAt, term.activeFrom]),
    ...holdings.overlays.flatMap(({ startsAt, endsAt }) => [startsAt, endsAt]),
    ...holdings.bookings.map(({ at }) => at),
  ].filter(Boolean);
  const ahead = () => shift(now, dice.pick([1, 2, 3, 5, 10, 10, 20, 30, 45, 90]) * DAY);
  const any = () => {
    if (known.length > 0 && dice.chance(0.5)) return shift(dice.pick(known), dice.chance(0.05) ? 1 : 0);
    return dice.chance(0.8) ? ahead() : shift(now, dice.pick([0, -1, -10, -40]) * DAY);
  };
  return { ahead, any, end: () => (dice.chance(0.15) ? null : dice.chance(0.6) ? ahead() : any()) };
}

function drawOperation(dice, name, scene) {
  const { maybe, pick, chance } = dice;
  const { any, end } = timesOf(dice, scene);
  const addon = maybe(0.3, { addonKey: pick(ADDONS) });
  const named = (odds) => (addon.addonKey ? {} : maybe(odds, { packageKey: pick(PACKAGES) }));
  const at = maybe(0.55, { at: chance(0.3) ? 'period_end' : any() });
  const payment = (odds) => ({
    ...maybe(odds, chance(0.4) ? { periods: pick([1, 2]) } : { paidUntil: end() }),
    ...maybe(0.1, { resetQuotas: true }),
  });
  const sale = (odds) => ({
    ...at,
    ...named(odds),
    ...payment(odds - 0.25),
    ...maybe(0.4, { quantity: pick([1, 2, 5]) }),
    ...maybe(0.15, pick([{ currency: 'EUR' }, { billingInterval: 'monthly' }, { region: 'SG' }])),
    ...maybe(0.25, { trial: true, ...maybe(0.5, { trialDays: pick([2, 10, 40]) }), allowRepeatTrial: chance(0.8) }),
    ...maybe(0.6, { dropIncompatibleAddons: true }),
  });
  const { bookings } = scene.holdings;
  const fields = {
    start: () => sale(0.98),
    change: () => (chance(0.25) ? { ...at, quantity: pick([1, 2, 5]) } : sale(0.95)),
    renew: () => ({ ...named(0.4), ...payment(0.98) }),
    pause: () => ({ ...at, ...maybe(0.5, { resumesAt: any() }) }),
    withdraw: () => (bookings.length > 0 && chance(0.7) ? { bookingId: pick(bookings).id } : {}),
  };
  return { ...addon, ...drawLabels(dice), ...(fields[name]?.() ?? at) };
}

/** Aims at or before a booking, so that there is something to restore. */
function drawDisplacement({ pick }, { holdings, now }) {
  const { slot, at = now } = pick(holdings.bookings) ?? {};
  return { ...(ADDONS.includes(slot) && { addonKey: slot }), at: shift(at, pick([0, -1, -DAY])) };
}

function drawRestore({ pick, maybe }, { holdings }) {
  const { id, slot } = pick(holdings.bookings.filter(({ action }) => action === 'cancel')) ?? {};
  return { ...(ADDONS.includes(slot) && { addonKey: slot }), ...maybe(0.5, { bookingId: id }), restore: true };
}

function drawMove({ shuffled, chance }) {
  const [fromKey, toKey] = shuffled(PACKAGES);
  return { fromKey, toKey, reprice: chance(0.3), dropIncompatibleAddons: chance(0.7) };
}

function drawBlock(dice, scene) {
  const { any } = timesOf(dice, scene);
  const [startsAt, endsAt] = [any(), any()].sort();
  const { maybe, pick } = dice;
  const moduleKeys = [pick([...PACKAGES, ...ADDONS])];
  return { reason: 'unpaid', ...maybe(0.5, { moduleKeys }), ...maybe(0.5, { startsAt }), ...maybe(0.7, { endsAt }) };
}

function drawLabels({ maybe, pick }) {
  return {
    ...maybe(0.1, { source: pick(['admin', 'billing_sync', null]) }),
    ...maybe(0.1, { externalReference: pick([...SUBSCRIPTION_IDS, 'invoice', null]) }),
  };
}

function drawUpsert(dice, scene) {
  const { maybe, pick, chance } = dice;
  const { any, end } = timesOf(dice, scene);
  return {
    ...(chance(0.3) ? { addonKey: pick(ADDONS) } : maybe(0.7, { packageKey: pick(PACKAGES) })),
    ...maybe(0.75, { status: pick(STATUSES) }),
    ...maybe(0.45, { startsAt: chance(0.1) ? null : any() }),
    ...maybe(0.45, { endsAt: end() }),
    ...maybe(0.25, { quantity: pick([1, 2, 5, null]) }),
    ...maybe(0.6, { dropIncompatibleAddons: true }),
    ...drawLabels(dice),
  };
}

function drawSync(dice, scene) {
  const { pick, chance, some } = dice;
  const { ahead, any } = timesOf(dice, scene);
  const itemOf = (key) => ({
    priceId: `price_${key}`,
    productId: key,
    quantity: pick([1, 1, 2]),
    price: { priceMinor: 7, currency: 'EUR', billingInterval: 'monthly' },
    periodEnd: chance(0.7) ? ahead() : any(),
  });
  const lastKeys = (id) => scene.holdings.terms.filter((term) => term.externalReference === id).map(({ key }) => key);
  const subscriptions = SUBSCRIPTION_IDS.filter((_, index) => chance(index ? 0.2 : 0.9)).map((id) => {
    const keys = chance(0.6) ? [...new Set(lastKeys(id))] : [];
    return {
      id,
      createdAt: '2029-01-01T00:00:00Z',
      state: pick(STATES),
      cancelsAt: chance(0.25) ? any() : null,
      items: (keys.length > 0 ? keys : [pick(PACKAGES), ...some([...ADDONS, 'unmapped'], 0.15)]).map(itemOf),
    };
  });
  const memory = { unpaidSince: { sub_1: any() }, extras: {}, ended: some(SUBSCRIPTION_IDS, 0.1) };
  return { subscriptions, memory, isForced: chance(0.2), endsNothing: chance(0.05) };
}

function drawCatalogEdit({ pick, some, chance }, { catalog }) {
  const { kind, key } = pick([...catalog.package.values(), ...catalog.addon.values()]);
  const list = (keys) => (chance(0.4) ? null : some(keys));
  const edits = [
    [{ moduleKeys: some(PACKAGES) }, { pin: 'pinnedModuleKeys', action: pick(['keep', 'move']) }],
    [{ isActive: chance(0.8) }],
    [{ requiresBasePackage: chance(kind === 'addon' ? 0.7 : 0.1) }],
  ];
  if (kind === 'package')
    edits.push(
      [{ allowedAddons: list(ADDONS) }, { action: 'spareAddons' }],
      [{ upgradeTargets: list(PACKAGES) }],
      [{ isFallback: !fallbackOf(catalog) }],
    );
  const [fields, repin] = pick(edits);
  return { after: withProduct(catalog, { kind, key }, fields), repins: repin ? [{ kind, key, ...repin }] : [] };
}

const WEIGHTS = {
  start: 5,
  change: 8,
  renew: 4,
  cancel: 2,
  pause: 3,
  resume: 2,
  withdraw: 2,
  upsert: 16,
  sync: 5,
  wait: 7,
  displace: 3,
  restore: 3,
  move: 4,
  block: 2,
  lift: 1,
  edit: 3,
  repair: 1,
};
const NAMES = Object.entries(WEIGHTS).flatMap(([name, weight]) => Array(weight).fill(name));

const OPERATION_OF = { displace: 'cancel', restore: 'withdraw' };
const DRAWS = {
  upsert: drawUpsert,
  sync: drawSync,
  displace: drawDisplacement,
  restore: drawRestore,
  move: drawMove,
  block: drawBlock,
  lift: ({ pick }, { holdings }) => ({ id: pick(holdings.overlays)?.id }),
  repair: () => ({}),
};

/** `scene` has the company's holdings, the catalog and the time. */
export function drawStep(dice, scene) {
  const name = dice.pick(NAMES);
  if (name === 'wait') return { do: name, until: [timesOf(dice, scene).any(), scene.now].sort()[1] };
  if (name === 'edit') return { do: name, ...drawCatalogEdit(dice, scene) };
  return { do: OPERATION_OF[name] ?? name, body: DRAWS[name]?.(dice, scene) ?? drawOperation(dice, name, scene) };
}

/** The moment after a step. A catalog edit joins a backlog that holds nothing else. */
export function momentAfter(step, { now, catalog, seq = 0 }) {
  if (step.do !== 'edit') return { now: step.until ?? now, catalog, backlog: [], seq };
  const cause = { caller: 'test', changedBy: 'staff', reason: null, source: 'catalog' };
  const change = { seq: seq + 1, at: now, entityKey: 'edit', cause, before: catalog, ...step };
  return { now, catalog: step.after, backlog: [change], seq: seq + 1 };
}

const CAUSE = causeOf(ACTOR);
const ACTIONS = {
  block: (account, body) => impose(account, newBlock(account, body, CAUSE), CAUSE),
  lift: (account, { id }) => lift(account, (block) => block.id === id, CAUSE),
  move(account, { fromKey, toKey, ...options }) {
    const [from, to] = [fromKey, toKey].map((key) => account.catalog.package.get(key));
    const plan = planMove(account, { from, to, ...options }, CAUSE);
    if (plan?.holdings) account.amend(plan.holdings, CAUSE);
  },
};

export function takeStep(account, step) {
  return step.do in ACTIONS ? ACTIONS[step.do](account, step.body) : instruct(account, step);
}
