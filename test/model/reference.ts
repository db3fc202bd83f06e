import { spell } from '../support/database.ts';

// The entitlement rules again, written for clarity and sharing no code with the service.
// Times are milliseconds, and a refusal is thrown as its HTTP status.

const DAY_MS = 86_400_000;
const live = (row) => row.status === 'active' || row.status === 'trial';
const held = (row) => Boolean(row) && (live(row) || row.status === 'paused');
const started = (row, at) => (row.startsAt ?? -Infinity) <= at;
const ended = (row, at) => (row.endsAt ?? Infinity) <= at;
const inForce = (row, at) => live(row) && started(row, at) && !ended(row, at);
const byKey = (a, b) => (a.key < b.key ? -1 : 1);
const spellOrNull = (ms) => (ms === null ? null : spell(ms));

export class Reference {
  modules = new Map();
  products = new Map();
  companies = [];

  constructor(now) {
    this.now = now;
  }

  addCompany(id) {
    this.companies.push({ id, version: 1, updatedAt: this.now, rows: [] });
  }

  body(company, at = this.now) {
    const rows = company.rows.filter((row) => inForce(row, at)).sort(byKey);
    const base = rows.find((row) => row.kind === 'package');
    const mapped = rows.flatMap((row) => this.products.get(row.key).modules);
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
  }

  pass(ms) {
    const until = this.now + ms;
    for (const company of this.companies) this.settle(company, this.now, until);
    this.now = until;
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
      if (row !== winner && row.kind === 'package' && held(row) && started(row, at)) {
        Object.assign(row, { status: 'inactive', touched: at });
      }
    }
  }

  upsert(company, { key, ...input }) {
    const { now } = this;
    const product = this.products.get(key);
    const stored = company.rows.find((row) => row.key === key);
    const row = { kind: product.kind, key, startsAt: null, endsAt: null, ...stored, ...input };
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

    row.touched = now;
    company.rows = [...company.rows.filter((other) => other !== stored), row];
    if (row.kind === 'package' && inForce(row, now) && !wasInForce) this.takeOver(company, row, now);
    this.bump(company);
  }

  /** Makes a catalog edit, and returns how many companies it bumps. */
  edit(change) {
    const owned = (company) => JSON.stringify(this.body(company));
    const before = this.companies.map(owned);
    change();
    const affected = this.companies.filter((company, index) => owned(company) !== before[index]);
    for (const company of affected) this.bump(company);
    return affected.length;
  }

  map(product, modules) {
    if (modules.some((key) => !product.modules.includes(key) && !this.modules.get(key).isActive)) throw 400;
    return this.edit(() => Object.assign(product, { modules }));
  }
}
