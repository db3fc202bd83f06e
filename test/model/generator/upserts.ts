import { endOf, statusOf } from '../reference/days.ts';

// The shapes in which upserts are sent. Each draws a body that suits the scene, or nothing.

const SECOND = 1 / 86_400;
const STATUSES = ['active', 'active', 'active', 'trial', 'paused', 'inactive', 'cancelled'];

/** Names the held product, or leaves the package to be inferred. */
const heldOne = (scene) => (scene.chance(0.3) ? scene.inSlot : scene.naming(scene.held.term.key));
const endAfter = (scene, day) => ({ endsAt: scene.chance(0.2) ? null : scene.dayAfter(day) });
const isOnTrial = ({ held, today }) => held && statusOf(held, today) === 'trial';
const isBase = ({ inSlot }) => !inSlot.addonKey;
const dropping = (scene) => (isBase(scene) ? scene.maybe(0.5, { dropIncompatibleAddons: true }) : {});

function newTerm(scene, startsAt, key = scene.otherPackage()) {
  const status = scene.pick(['active', 'active', 'trial']);
  const end = scene.maybe(0.75, endAfter(scene, startsAt ?? scene.today));
  const start = startsAt === undefined ? {} : { startsAt };
  return { ...scene.naming(key), status, ...start, ...end, ...scene.maybe(0.6, scene.seats()), ...dropping(scene) };
}

function nextWindow(scene) {
  return scene.end < Infinity && { ...heldOne(scene), startsAt: scene.end, endsAt: scene.dayAfter(scene.end) };
}

const SHAPES = {
  'sell now': [
    5,
    (scene) => (!scene.held || isBase(scene)) && newTerm(scene, scene.pick([undefined, scene.today, scene.today - 3])),
  ],
  'book a term': [6, (scene) => (!scene.held || isBase(scene)) && newTerm(scene, scene.dayAfter(scene.today))],
  'replace the term before a move': [8, (scene) => scene.held && scene.booked && isBase(scene) && newTerm(scene)],
  'lengthen the term before a move': [
    8,
    (scene) => scene.held && scene.booked && { ...heldOne(scene), ...endAfter(scene, scene.booked.at) },
  ],
  'book for the same instant': [8, (scene) => scene.booked && isBase(scene) && newTerm(scene, scene.booked.at)],
  'return after a move': [
    12,
    (scene) => scene.held && scene.booked && newTerm(scene, scene.dayAfter(scene.booked.at), scene.held.term.key),
  ],
  'patch a booked term': [
    5,
    (scene) =>
      scene.booked && {
        ...scene.naming(scene.booked.term.key),
        ...scene.pick([scene.seats(), endAfter(scene, scene.booked.at), { status: 'cancelled' }]),
      },
  ],
  'patch the end': [3, (scene) => scene.held && { ...heldOne(scene), ...endAfter(scene, scene.today - 1) }],
  'patch the quantity': [2, (scene) => scene.held && { ...heldOne(scene), ...scene.seats() }],
  'undated status': [6, (scene) => scene.held && { ...heldOne(scene), status: scene.pick(STATUSES) }],
  'early renewal': [3, (scene) => nextWindow(scene)],
  'dated quantity': [4, (scene) => nextWindow(scene) && { ...nextWindow(scene), ...scene.seats() }],
  'dated stop': [
    5,
    (scene) =>
      scene.held && {
        ...heldOne(scene),
        status: scene.pick(['paused', 'cancelled']),
        startsAt: scene.dayWithin({ from: scene.today, to: scene.end }),
      },
  ],
  'undo a dated stop': [
    12,
    (scene) =>
      scene.held &&
      scene.slot.bookings.some(({ op }) => op === 'pause' || op === 'cancel') && {
        ...heldOne(scene),
        status: isOnTrial(scene) ? 'trial' : 'active',
      },
  ],
  'convert a trial at its end': [
    14,
    (scene) => isOnTrial(scene) && nextWindow(scene) && { ...nextWindow(scene), status: 'active' },
  ],
  'trial after a cancellation': [
    14,
    (scene) => scene.last?.off && { ...scene.naming(scene.last.term.key), status: 'trial' },
  ],
  'reactivate an ended row': [
    8,
    (scene) =>
      scene.last && {
        ...scene.naming(scene.last.term.key),
        status: 'active',
        ...scene.maybe(0.5, { startsAt: scene.today }),
      },
  ],
  'renew while paused': [14, (scene) => scene.held?.paused && nextWindow(scene)],
  'keyless resume': [
    30,
    (scene) => scene.held?.paused && isBase(scene) && (scene.booked || scene.chance(0.3)) && { status: 'active' },
  ],
  'late renewal': [
    14,
    (scene) =>
      scene.last &&
      endOf(scene.last.term) <= scene.today && {
        ...(scene.chance(0.3) ? scene.inSlot : scene.naming(scene.last.term.key)),
        ...scene.maybe(0.5, { status: 'active' }),
        endsAt: scene.dayAfter(scene.today),
      },
  ],
  'any fields': [
    10,
    (scene) => ({
      ...(scene.chance(0.25) ? scene.inSlot : scene.naming()),
      ...scene.maybe(0.75, { status: scene.pick(STATUSES) }),
      ...scene.maybe(0.45, {
        startsAt: scene.pick([null, scene.today - 5, scene.dayAfter(scene.today), scene.dayAfter(scene.today)]),
      }),
      ...scene.maybe(0.5, endAfter(scene, scene.today + scene.pick([-5, 0, 10]))),
      ...scene.maybe(0.35, scene.seats()),
    }),
  ],
};

export const UPSERT_DRAWS = {
  ...Object.fromEntries(
    Object.entries(SHAPES).map(([shape, [weight, draw]]) => [`upsert: ${shape}`, { do: 'upsert', weight, draw }]),
  ),
  'upsert: renew a second after the end': {
    do: 'upsert',
    weight: 3,
    draw: (scene) => scene.end > scene.today + 1 && scene.slot.bookings.length === 0 && nextWindow(scene),
    extra: (_, { startsAt, endsAt, ...key }) => ({ justBefore: { ...key, endsAt: startsAt - SECOND } }),
  },
};
