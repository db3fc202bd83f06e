import { limitOf, sourcesOf } from './amounts.ts';
import { bump, entitlementsOf, fallbackOf, ownedBy } from './company.ts';
import { refuseIf } from './outcomes.ts';
import { slotsOf } from './slot.ts';

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

function amountsAndModules(world, company) {
  const now = { ...company, owned: ownedBy(world, company) };
  const limits = Object.values(world.resources).map((resource) => {
    const sources = sourcesOf(now, resource);
    return sources.length > 0 || resource.key in company.anchors ? String(limitOf(sources, resource)) : 'never given';
  });
  return [entitlementsOf(world, company), limits];
}

/** Makes a catalog edit, and returns how many companies it bumps. */
export function edit(world, change) {
  const before = world.companies.map((company) => amountsAndModules(world, company));
  change();
  const affected = world.companies.filter((company, index) => !same(amountsAndModules(world, company), before[index]));
  for (const company of affected) bump(world, company);
  for (const company of world.companies) company.owned = ownedBy(world, company);
  return affected.length;
}

/** A term that a cancellation displaced may come back, so it is pinned like one that is booked. */
const holdingsOf = (world, key) =>
  world.companies
    .flatMap((company) => [
      ...slotsOf(world, company).flatMap(({ terms }) => terms),
      ...Object.values(company.undos).flatMap(({ displaced }) => displaced.map(({ booking }) => booking.term)),
    ])
    .filter((term) => term?.key === key);

export function checkMappable(world, moduleKeys, mapped = []) {
  refuseIf(
    moduleKeys.some((key) => !mapped.includes(key) && !world.modules[key].isActive),
    400,
    'inactive module',
  );
}

/** Replaces a product's sorted `modules` or `rules`. */
export function replaceList(world, key, name, list, applyTo) {
  const product = world.products[key];
  if (same(product[name], list) && applyTo !== 'all') return 0;
  refuseIf(product.isFallback && applyTo === 'new_assignments', 409, 'the fallback has no holders to pin');
  return edit(world, () => {
    for (const term of holdingsOf(world, key)) {
      const kept = term.pins?.[name] ?? product[name];
      term.pins = { ...term.pins, [name]: applyTo === 'all' || same(kept, list) ? undefined : kept };
    }
    product[name] = list;
  });
}

export function migrateHolders(world, key) {
  return edit(world, () => {
    for (const term of holdingsOf(world, key)) term.pins = undefined;
  });
}

export function patchProduct(world, key, fields) {
  const { isFallback, isActive } = { ...world.products[key], ...fields };
  refuseIf(isFallback && (fallbackOf(world)?.key ?? key) !== key, 409, 'a second fallback');
  refuseIf(isFallback && !isActive, 409, 'an inactive fallback');
  const product = Object.assign(world.products[key], fields);
  for (const instruction of world.companies.flatMap(({ logs }) => logs.base)) {
    if (instruction.term?.key !== key) continue;
    instruction.ends = instruction.ends?.filter((addon) => product.allowedAddons?.includes(addon) === false);
  }
}

/** What one catalog file does by unmarking the fallback and marking another package. */
export function moveMark(world, from, to) {
  refuseIf(!to.isActive, 409, 'an inactive fallback');
  return edit(world, () => {
    from.isFallback = false;
    to.isFallback = true;
  });
}
