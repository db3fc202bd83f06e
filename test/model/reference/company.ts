import { rulesFor } from './amounts.ts';
import { nullIfOpen } from './calendar.ts';
import { endOf, isInForce, reaches, statusOf } from './days.ts';
import { BASE, endingOf, Slot, slotsOf } from './slot.ts';

const CREATION_DAY = 0;

export function newCompany(addonKeys) {
  const logs = Object.fromEntries([BASE, ...addonKeys.toSorted()].map((name) => [name, []]));
  return {
    version: 1,
    updatedAt: 0,
    logs,
    unclearRows: {},
    unclearTrials: {},
    undos: {},
    grants: [],
    blocks: [],
    owned: [],
    anchors: {},
    resetsDue: [],
    usage: [],
  };
}

const kindOf = (slot) => (slot.name === BASE ? 'package' : 'addon');
const givenBy = (world, term, list) => term.pins?.[list] ?? world.products[term.key][list];

/** For a grant or a block. */
export const isUnderWay = ({ startsAt, endsAt, isCalledOff }, today) =>
  !isCalledOff && (startsAt ?? today) <= today && today < endsAt;

export const fallbackOf = (world) => Object.values(world.products).find(({ isFallback }) => isFallback);

/** A bought term that waits under a trial counts too, unless it is paused, or a further trial has begun since its end. */
function hasBoughtPackage(base) {
  const isOutlived = (old) => base.log.some(({ term, at }) => term && endOf(old) <= at && at <= base.today);
  for (let cell = base.held(); cell; cell = cell.below)
    if (cell.term.isBought && !cell.paused && !isOutlived(cell.term)) return true;
  return false;
}

/** The terms and grants that are in force today, and the fallback if no package is. */
export function ownedBy(world, company) {
  const { today } = world;
  const slots = slotsOf(world, company);
  const [base] = slots;
  const terms = slots.flatMap((slot) => {
    if (!slot.inForce()) return [];
    const { term, quantity } = slot.inForce();
    const [modules, rules] = ['modules', 'rules'].map((list) => givenBy(world, term, list));
    const status = statusOf(slot.inForce(), today);
    return {
      kind: kindOf(slot),
      key: term.key,
      term,
      status,
      startsAt: term.startsAt,
      endsAt: slot.ownEnd(term),
      since: company.owned.find((owned) => owned.term === term)?.since ?? today,
      quantity,
      modules,
      rules,
    };
  });
  const grants = company.grants.filter(
    (grant) => isUnderWay(grant, today) && (!grant.requiresPackage || hasBoughtPackage(base)),
  );
  const fallback = !base.inForce() && fallbackOf(world);
  return [...(fallback ? [{ ...fallback, quantity: 1, since: -Infinity }] : []), ...terms, ...grants];
}

/** A resource's periods count from its first source, but those that the fallback began last only until a term gives it. */
function anchor({ resources }, company) {
  for (const resource of Object.values(resources)) {
    const sources = rulesFor(company, resource);
    const known = company.anchors[resource.key];
    const starts = sources
      .filter(({ term, isFallback }) => (known ? known.isFallback && term : !isFallback))
      .map(({ startsAt, since }) => startsAt ?? since);
    if (starts.length > 0) company.anchors[resource.key] = { day: Math.min(...starts), resets: company.version };
    else if (sources.length > 0) company.anchors[resource.key] ??= { day: CREATION_DAY, resets: 0, isFallback: true };
  }
}

export function bump(world, company) {
  Object.assign(company, { version: company.version + 1, updatedAt: world.today, owned: ownedBy(world, company) });
  anchor(world, company);
  for (const { resourceKey } of company.resetsDue.splice(0).flatMap((term) => givenBy(world, term, 'rules'))) {
    company.anchors[resourceKey] = { day: world.today, resets: company.version };
  }
}

/** The active modules that some sources give, whatever is blocked. */
export const modulesOf = (world, owned) =>
  [...new Set(owned.flatMap(({ modules }) => modules))].filter((key) => world.modules[key].isActive).sort();

/** Without a module's key, whether the whole company is blocked. */
export const isBlocked = ({ blocks }, today, moduleKey) =>
  blocks.some((block) => isUnderWay(block, today) && (block.modules?.includes(moduleKey) ?? true));

export function entitlementsOf(world, company) {
  const owned = ownedBy(world, company);
  const base = owned.find(({ kind, term }) => kind === 'package' && term);
  return {
    hasBasic: Boolean(base),
    basePackage: base?.key ?? null,
    addons: owned
      .filter(({ kind }) => kind === 'addon')
      .map(({ key, status, startsAt, endsAt }) => ({ key, status, startsAt, endsAt: nullIfOpen(endsAt) })),
    enabledModules: modulesOf(world, owned).filter((key) => !isBlocked(company, world.today, key)),
    entitlementVersion: company.version,
    updatedAt: company.updatedAt,
  };
}

export function scheduleOf(world, company) {
  const slots = slotsOf(world, company);
  const phases = slots.flatMap((slot) =>
    slot.stretches.map(({ term, status, quantity, from, to }) => ({
      kind: kindOf(slot),
      key: term.key,
      status,
      quantity,
      startsAt: from,
      endsAt: nullIfOpen(to),
      paidUntil: nullIfOpen(term.paidUntil),
      price: term.price,
      region: term.region,
    })),
  );
  const bookings = slots.flatMap((slot) =>
    slot.bookings.map((booking) => {
      const met = slot.met.get(booking);
      const follows = reaches(met, booking.at) ? 'change' : 'start';
      const operation = booking.term && booking.byUpsert ? follows : booking.op;
      return {
        booking,
        shown: { operation, at: booking.at, kind: kindOf(slot), key: (booking.term ?? met?.term)?.key },
      };
    }),
  );
  return { entitlementVersion: company.version, phases, bookings };
}

/** Carries out what today's instructions imply beyond their own slot. */
export function carryOut(world, company, instructions) {
  for (const instruction of instructions) {
    for (const slot of (instruction.ends ?? []).map((key) => new Slot(world, company, key))) {
      const next = instruction.term ? undefined : slot.bookings.find(({ term }) => term);
      slot.withdraw(({ at }) => at < (next?.at ?? Infinity));
      if (reaches(slot.days[world.today], world.today)) slot.add(endingOf(instruction));
    }
    if (instruction.resetQuotas) company.resetsDue.push(instruction.term);
  }
}

/** The coming days on which something happens to a slot. Bookings that find nothing to do are no such thing. */
function eventsIn(slot) {
  const edges = slot.stretches.flatMap(({ from, to }) => [from, to]);
  const pauses = slot.bookings.filter(
    (booking) => booking.op === 'pause' && isInForce(slot.met.get(booking), booking.at),
  );
  // A paused package expires even under a trial, which its own row shows.
  const expiries = [];
  for (let cell = slot.held()?.below; cell; cell = cell.below)
    if (cell.paused === 'operation' && cell.term.key !== slot.held().term.key) expiries.push(endOf(cell.term));
  return { pauses, days: [...edges, ...pauses.map(({ at }) => at), ...expiries] };
}

/** Lives through the midnights up to `until`. Each on which something happens is a bump. */
export function liveUntil(from, company, until) {
  for (let world = from; ; ) {
    const slots = slotsOf(world, company);
    const events = slots.map(eventsIn);
    const overlays = [...company.grants, ...company.blocks]
      .filter(({ isCalledOff }) => !isCalledOff)
      .flatMap(({ startsAt, endsAt }) => [startsAt, endsAt]);
    const today = Math.min(...[...events.flatMap(({ days }) => days), ...overlays].filter((day) => day > world.today));
    if (today > until) return;
    world = { ...world, today };
    // A term that is paused and resumed in one instant comes into force anew.
    const paused = slots
      .filter((_, index) => events[index].pauses.some(({ at }) => at === today))
      .map((slot) => slot.days[today].term);
    company.owned = company.owned.filter(({ term }) => !paused.includes(term));
    carryOut(
      world,
      company,
      slots.flatMap(({ bookings }) => bookings).filter(({ at }) => at === today),
    );
    bump(world, company);
  }
}

/** A copy of the company on a coming day, if nobody changes anything. */
export function foreseen(world, company, day) {
  if (day === world.today) return company;
  const copy = structuredClone(company);
  liveUntil(world, copy, day);
  return copy;
}
