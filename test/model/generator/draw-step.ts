import { fallbackOf } from '../reference/company.ts';
import { ADDONS, MODULES, PACKAGES, PRICES } from '../world.ts';
import { OPERATION_DRAWS } from './operations.ts';
import { sceneOf } from './scene.ts';
import { UPSERT_DRAWS } from './upserts.ts';

const PRODUCTS = [...PACKAGES, ...ADDONS];
const RESOURCES = ['reports', 'seats'];

const applyTo = ({ pick }) => pick(['all', 'new_assignments']);
const onOneOf = (keys) => (scene) => ({ key: scene.pick(keys) });

function rules({ some, pick, chance }) {
  return some(RESOURCES, 0.8).map((resourceKey) => ({
    resourceKey,
    value: pick([0, 2, 3, 5, 8, 13, -1]),
    perUnit: chance(0.5),
  }));
}

function dated(scene, fields) {
  const { today, maybe, dayAfter } = scene;
  return {
    ...fields,
    ...maybe(0.4, { startsAt: dayAfter(today - 5) }),
    ...maybe(0.7, { endsAt: dayAfter(today + 5) }),
  };
}

const grant = (scene, gift) => dated(scene, { ...gift, ...scene.maybe(0.4, { requiresPackage: true }) });

function waitingTime({ today, pick, chance, dayAfter, end }) {
  return chance(0.25) && end > today && end < today + 40
    ? end + pick([0, 1, 5])
    : Math.min(dayAfter(today), today + 25);
}

const OTHER_DRAWS = {
  wait: { weight: 22, extra: (scene) => ({ until: waitingTime(scene) }) },
  project: { weight: 3, extra: ({ today, dayAfter }) => ({ day: dayAfter(dayAfter(today)) }) },
  repair: { weight: 1 },
  grant: { weight: 2, draw: (scene) => grant(scene, { moduleKeys: [scene.pick(MODULES)], rules: rules(scene) }) },
  'top-up': {
    do: 'grant',
    weight: 2,
    draw: (scene) =>
      grant(scene, { moduleKeys: [], rules: [{ resourceKey: 'reports', value: scene.pick([3, 8]), oneTime: true }] }),
  },
  override: {
    do: 'grant',
    weight: 4,
    draw(scene) {
      const overrides = rules(scene).map((rule) => ({ ...rule, override: true }));
      return overrides.length > 0 && grant(scene, { moduleKeys: [], rules: overrides });
    },
  },
  revoke: { weight: 1 },
  block: {
    weight: 3,
    draw: (scene) => dated(scene, scene.maybe(0.6, { moduleKeys: [scene.pick(MODULES), scene.pick(MODULES)] })),
  },
  lift: {
    weight: 3,
    draw: ({ pick, company: { blocks } }) => blocks.length > 0 && { block: pick([...blocks.keys()]) },
  },
  use: {
    weight: 10,
    draw: ({ pick, company }) => ({
      resourceKey: pick([...RESOURCES, 'reports']),
      quantity: pick([1, 1, 2, 3, 5, 8, -2]),
      idempotencyKey: `job-${company.usage.length}`,
    }),
  },
  refund: {
    weight: 3,
    draw({ pick, company }) {
      const usage = pick(company.usage.filter(({ key, allowed }) => key === 'reports' && allowed));
      return usage && { idempotencyKey: usage.idempotencyKey };
    },
  },
  map: {
    weight: 3,
    draw: (scene) => ({ moduleKeys: scene.some(MODULES), applyTo: applyTo(scene) }),
    extra: onOneOf(PRODUCTS),
  },
  setRules: {
    weight: 2,
    draw: (scene) => ({ rules: rules(scene), applyTo: applyTo(scene) }),
    extra: onOneOf(PRODUCTS),
  },
  migrate: { weight: 1, draw: () => ({}), extra: onOneOf(PRODUCTS) },
  restack: {
    do: 'patch',
    weight: 1,
    draw: ({ pick }) => ({ stacking: pick(['additive', 'maximum', 'replace']) }),
    extra: onOneOf(RESOURCES),
  },
  switch: {
    do: 'patch',
    weight: 2,
    draw: ({ chance }) => ({ isActive: chance(0.6) }),
    extra: onOneOf([...MODULES, ...PRODUCTS]),
  },
  reprice: {
    do: 'patch',
    weight: 1,
    draw: ({ pick }) => ({ priceMinor: pick([5, 50]), graceDays: pick([0, 2, 5]) }),
    extra: onOneOf(PRODUCTS),
  },
  'list prices': { do: 'patch', weight: 1, draw: ({ some }) => ({ prices: some(PRICES) }), extra: onOneOf(PRODUCTS) },
  mark: {
    do: 'patch',
    weight: 12,
    draw: ({ world, chance }) => (!fallbackOf(world) || chance(0.05)) && { isFallback: true },
    extra: onOneOf(PACKAGES),
  },
  unmark: {
    do: 'patch',
    weight: 2,
    draw: ({ world }) => fallbackOf(world) && { isFallback: false },
    extra: ({ world }) => ({ key: fallbackOf(world).key }),
  },
  moveMark: {
    weight: 2,
    draw: ({ world }) => fallbackOf(world) && {},
    extra: ({ world, pick }) => ({ key: pick(PACKAGES.filter((key) => !world.products[key].isFallback)) }),
  },
  moveHolders: {
    weight: 6,
    extra({ pick, maybe, chance, company }) {
      const key = pick(company.logs.base.flatMap(({ term }) => term?.key ?? []).slice(-3)) ?? pick(PACKAGES);
      const toPackageKey = pick(PACKAGES.filter((other) => other !== key));
      const options = { reprice: chance(0.4), dropIncompatibleAddons: chance(0.5) };
      return { key, body: { toPackageKey, ...options, ...maybe(0.2, { only: [pick([0, 1])] }) } };
    },
  },
  'restrict a package': {
    do: 'patch',
    weight: 2,
    extra({ pick, some, chance }) {
      const key = pick(PACKAGES);
      const upgradeTargets = chance(0.3)
        ? some(
            PACKAGES.filter((other) => other !== key),
            0.7,
          )
        : null;
      const visibility = chance(0.3) ? 'admin_only' : 'public';
      return {
        key,
        body: {
          allowedAddons: chance(0.6) ? some(ADDONS) : null,
          upgradeTargets,
          visibility,
          requiresBasePackage: chance(0.1),
        },
      };
    },
  },
  'restrict an add-on': {
    do: 'patch',
    weight: 1,
    draw: ({ chance }) => ({ requiresBasePackage: chance(0.7) }),
    extra: onOneOf(ADDONS),
  },
};

export const DRAWS = { ...OPERATION_DRAWS, ...UPSERT_DRAWS, ...OTHER_DRAWS };

/** Once a keyless call has ended a package, the same call means another one. */
function isRepeatable({ addonKey, packageKey, status, endsAt }, today) {
  const ends = ['inactive', 'cancelled'].includes(status) || (endsAt ?? Infinity) <= today;
  return Boolean(addonKey ?? packageKey) || !ends;
}

/** The next step, as plain data that can be replayed, and the name of its kind. */
export function drawStep(dice, { world, metersUsage }) {
  const company = dice.chance(0.8) ? 0 : 1;
  const scene = sceneOf(dice, world, company);
  for (;;) {
    const kind = dice.weighted(DRAWS);
    const { do: action = kind, draw, extra } = DRAWS[kind];
    if (!metersUsage && ['use', 'refund'].includes(action)) continue;
    const body = draw?.(scene);
    if (draw && !body) continue;
    const step = { do: action, company, body, ...extra?.(scene, body) };
    if (kind in OPERATION_DRAWS && dice.chance(0.05))
      step.body = { ...body, expectedVersion: scene.company.version + dice.pick([0, 0, 1]) };
    if (kind in OPERATION_DRAWS || step.key) step.dryRunFirst = dice.chance(step.key ? 0.6 : 0.15);
    if (kind in OPERATION_DRAWS) step.checksEffects = dice.chance(0.4);
    if (action === 'upsert') step.twice = dice.chance(0.15) && isRepeatable(body, world.today);
    // Reading settles a company, so some steps are followed by no read.
    step.thenRead = dice.pick(['entitlements', 'entitlements', 'allowances', action === 'wait' && 'schedule', false]);
    return { kind, step };
  }
}
