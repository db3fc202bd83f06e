import { spell } from '../support/database.ts';
import { allowanceOf, finite, limitOf, sourcesOf, standing } from './amounts.ts';
import { ended, held, inForce, live, started } from './rows.ts';
import { clashes, mayAssign } from './rules.ts';

// The entitlement rules again, written for clarity and sharing no code with the service.
// A refusal is thrown as its HTTP status.

const DAY_MS = 86_400_000;
const byKey = (a, b) => (a.key < b.key ? -1 : 1);
const spellOrNull = (ms) => (ms === null ? null : spell(ms));

export class Reference {
  modules = new Map();
  products = new Map();
  resources = [];
  companies = [];

  constructor(now) {
    this.now = now;
  }

  addCompany(id) {
    this.companies.push({ id, version: 1, updatedAt: this.now, rows: [], anchors: {}, events: [] });
  }

  body(company, at = this.now) {
    const rows = company.rows.filter((row) => inForce(row, at)).sort(byKey);
    const base = rows.find((row) => row.kind === 'package');
    const mapped = rows.flatMap((row) => row.pin ?? this.products.get(row.key).modules);
    return {
      companyId: company.id,
      hasBasic: Boolean(base),
      basePackage: base?.key ?? null,
      addons: rows
        .filter((row) => row.kind === 'addon')
        .map(({ key, status, startsAt, endsAt }) => ({
          key,
          status,
          startsAt: spellOrNull(startsAt),
          endsAt: spellOrNull(endsAt),
        })),
      enabledModules: [...new Set(mapped)].filter((key) => this.modules.get(key).isActive).sort(),
      entitlementVersion: company.version,
      updatedAt: spell(company.updatedAt),
    };
  }

  bump(company, at = this.now) {
    company.version += 1;
    company.updatedAt = at;
    for (const row of company.rows) row.since = inForce(row, at) ? (row.since ?? at) : undefined;
    for (const resource of this.resources) {
      const starts = sourcesOf(company, resource, this.products, at).map(({ row }) => row.startsAt ?? row.since);
      if (starts.length > 0) company.anchors[resource.key] ??= Math.min(...starts);
    }
  }

  allowances(company) {
    return this.resources
      .map((resource) => allowanceOf(resource, standing(company, resource, this.products, this.now)))
      .filter(({ sources, used }) => sources.length > 0 || used > 0)
      .sort((a, b) => (a.resourceKey < b.resourceKey ? -1 : 1));
  }

  use(company, resource, quantity) {
    if (quantity < 0 && resource.type === 'quota') throw 400;
    const { limit, used: before } = standing(company, resource, this.products, this.now);
    const allowed = quantity < 0 || before + quantity <= limit;
    const used = allowed ? Math.max(0, before + quantity) : before;
    company.events.push({ key: resource.key, at: this.now, quantity: used - before });
    return { allowed, used, remaining: finite(Math.max(0, limit - used)) };
  }

  grant(company, key, { moduleKeys, rules, startsAt = null, endsAt = null }) {
    if ((startsAt ?? -Infinity) > (endsAt ?? Infinity)) throw 400;
    if (moduleKeys.some((module) => !this.modules.get(module).isActive)) throw 400;
    const status = ended({ endsAt }, this.now) ? 'expired' : 'active';
    company.rows.push({
      kind: 'grant',
      key,
      status,
      startsAt,
      endsAt,
      quantity: 1,
      pin: moduleKeys,
      pinnedRules: rules,
    });
    this.bump(company);
  }

  revoke(company, grant) {
    if (!live(grant)) return;
    grant.status = 'revoked';
    this.bump(company);
  }

  pass(ms) {
    const until = this.now + ms;
    for (const company of this.companies) this.settle(company, this.now, until);
    this.now = until;
  }

  /** A copy of the company as it will be. */
  future(company, at) {
    const copy = structuredClone(company);
    this.settle(copy, this.now, at);
    return copy;
  }

  settle(company, from, until) {
    const times = company.rows.filter(live).flatMap((row) => [row.startsAt, row.endsAt]);
    const at = Math.min(...times.filter((time) => time !== null && time > from));
    if (at > until) return;
    for (const row of company.rows) {
      if (live(row) && ended(row, at)) Object.assign(row, { status: 'expired', touched: at });
    }
    const arriving = company.rows.filter((row) => row.kind === 'package' && live(row) && row.startsAt === at);
    if (arriving.length > 0) this.takeOver(company, arriving.sort((a, b) => b.touched - a.touched)[0], at);
    this.bump(company, at);
    this.settle(company, at, until);
  }

  takeOver(company, winner, at) {
    for (const row of company.rows) {
      if (
        row !== winner &&
        held(row) &&
        (row.kind === 'package' ? started(row, at) : winner.drops?.includes(row.key))
      ) {
        Object.assign(row, { status: 'inactive', touched: at });
      }
    }
    winner.drops = undefined;
  }

  upsert(company, { key, dropIncompatibleAddons, ...input }) {
    const { now } = this;
    const product = this.products.get(key);
    const stored = company.rows.find((row) => row.key === key);
    const row = { kind: product.kind, key, startsAt: null, endsAt: null, quantity: 1, ...stored, ...input };
    if (!row.status) throw 400;

    const fresh = !stored || (live(row) && ended(stored, now) && !('startsAt' in input) && !('endsAt' in input));
    if (fresh && stored) Object.assign(row, { startsAt: null, endsAt: null });
    if (fresh && row.status === 'trial' && product.trialDays && !('endsAt' in input)) {
      if (!('startsAt' in input)) row.startsAt = now;
      row.endsAt = (row.startsAt ?? now) + product.trialDays * DAY_MS;
    }
    const inverted = (row.startsAt ?? -Infinity) > (row.endsAt ?? Infinity);
    const wasInForce = stored && inForce(stored, now);
    const renews = wasInForce && !started(row, now);
    if (renews && row.startsAt > (stored.endsAt ?? Infinity) && !(inverted && 'endsAt' in input)) throw 409;
    if (inverted) throw 400;
    if (renews) row.startsAt = stored.startsAt;

    const assigns = held(row) && !held(stored);
    if (live(row) && ended(row, now)) row.status = 'expired';
    if (stored && Object.keys(row).every((field) => row[field] === stored[field])) return;
    if (assigns && !product.isActive) throw 409;

    if (assigns) Object.assign(row, { pin: undefined, pinnedRules: undefined, drops: undefined });
    row.touched = now;
    const others = company.rows.filter((other) => other !== stored);
    const start = Math.max(now, row.startsAt ?? now);
    if (held(row) && (assigns || start !== Math.max(now, stored.startsAt ?? now))) {
      const [before, at] = [start - 1, start].map((instant) => this.future({ ...company, rows: others }, instant).rows);
      if (!mayAssign(product, this.products, before, at, start, now)) throw 409;
    }

    const next = { ...company, rows: structuredClone([...others, row]) };
    const placed = next.rows.at(-1);
    const isBase = row.kind === 'package' && inForce(row, now);
    if (isBase && !wasInForce) this.takeOver(next, placed, now);
    const known = clashes(company.rows, this.products, now);
    const added = held(row)
      ? clashes(next.rows, this.products, now, assigns && key).filter((pair) => !known.includes(pair))
      : [];
    if (added.some((pair) => !dropIncompatibleAddons || !pair.startsWith(`${key} `))) throw 409;
    const stranded = added.map((pair) => pair.split(' ')[1]);
    if (isBase) for (const other of next.rows) other.status = stranded.includes(other.key) ? 'inactive' : other.status;
    else placed.drops = [...(placed.drops ?? []), ...stranded];
    company.rows = next.rows;
    this.bump(company);
  }

  /** Makes a catalog edit, and returns how many companies it bumps. */
  edit(change) {
    const limitsOf = (company) =>
      this.resources.map((resource) => {
        const sources = sourcesOf(company, resource, this.products, this.now);
        return sources.length > 0 || resource.key in company.anchors ? limitOf(sources, resource) : 'never given';
      });
    const owned = (company) => JSON.stringify(this.body(company)) + limitsOf(company);
    const before = this.companies.map(owned);
    change();
    const affected = this.companies.filter((company, index) => owned(company) !== before[index]);
    for (const company of affected) this.bump(company);
    return affected.length;
  }

  holdings(product) {
    return this.companies.flatMap(({ rows }) => rows.filter((row) => row.key === product.key && held(row)));
  }

  map(product, modules, applyTo) {
    if (modules.some((key) => !product.modules.includes(key) && !this.modules.get(key).isActive)) throw 400;
    return this.replace(product, 'modules', 'pin', modules.toSorted(), applyTo);
  }

  /** Changes what a product gives. Lists are sorted. */
  replace(product, field, pin, list, applyTo) {
    const same = (other) => JSON.stringify(other) === JSON.stringify(list);
    if (same(product[field]) && applyTo !== 'all') return 0;
    return this.edit(() => {
      for (const row of this.holdings(product)) {
        const kept = row[pin] ?? product[field];
        row[pin] = applyTo === 'all' || same(kept) ? undefined : kept;
      }
      product[field] = list;
    });
  }

  restrict(product, rules) {
    Object.assign(product, rules);
    for (const row of this.holdings(product))
      row.drops = row.drops?.filter((key) => product.allowedAddons?.includes(key) === false);
  }

  migrate(product) {
    return this.edit(() => {
      for (const row of this.holdings(product)) Object.assign(row, { pin: undefined, pinnedRules: undefined });
    });
  }
}
