import { repinFor } from '../../../src/features/catalog-editing/pins.ts';
import { listBookings, phasesOf } from '../../../src/features/ledger/model/schedule.ts';
import { statusOf } from '../../../src/features/ledger/model/term.ts';
import { warningsOf } from '../../../src/features/subscriptions/effects/warnings.ts';
import { OPERATIONS } from '../../../src/features/subscriptions/operations/table.ts';
import { companyAddonInput, subscriptionInput } from '../../../src/features/subscriptions/upserts/model.ts';
import { withEntry } from './catalog.ts';
import { Company, instruct } from './company.ts';

const EDITOR = { caller: 'test', changedBy: 'staff', reason: null, source: 'catalog' };

/** A clock, a catalog and its backlog in memory. A company follows a catalog edit when it is next opened. */
export class Ledger {
  backlog = [];

  constructor(catalog, now) {
    Object.assign(this, { catalog, now });
  }

  newCompany() {
    const company = new Company(this.now);
    company.head = { ...company.head, companyId: crypto.randomUUID(), catalogSeq: this.backlog.length };
    this.settle(company);
    return company;
  }

  /** Gives the company's account as of now, and saves what time has done to it. */
  settle(company) {
    return this.change(company, (account) => account);
  }

  /** Saves what `work` does to the company's account, unless it throws or is a dry run. */
  change(company, work, { isDryRun = false } = {}) {
    const account = Object.assign(company.open(this), { isDryRun });
    const result = work(account);
    if (!isDryRun) company.save(account);
    return result;
  }

  /** Runs an operation or an upsert. A body that the API's schema would refuse is a mistake in the test. */
  instruct(company, name, body, options) {
    const upsertInput = body.addonKey ? companyAddonInput : subscriptionInput;
    const schema = name === 'upsert' ? upsertInput : OPERATIONS[name]?.input;
    return this.change(
      company,
      (account) => instruct(account, { do: name, body: schema?.parse(body) ?? body }),
      options,
    );
  }

  /** The catalog change that patching an entry would be. Its lists must be sorted. */
  changeFor(kind, key, { applyTo, ...fields }, repins = []) {
    const entry = this.catalog[kind].get(key);
    const implied = [
      fields.moduleKeys && repinFor(entry, 'pinnedModuleKeys', fields.moduleKeys, applyTo),
      fields.rules && repinFor(entry, 'pinnedRules', fields.rules, applyTo),
      fields.allowedAddons !== undefined && { kind, key, action: 'spareAddons' },
    ];
    return {
      seq: this.backlog.length + 1,
      at: this.now,
      entityKey: key,
      cause: EDITOR,
      before: this.catalog,
      after: withEntry(this.catalog, kind, { ...entry, ...fields }),
      repins: [...implied.filter(Boolean), ...repins],
    };
  }

  patch(kind, key, fields) {
    this.commit(this.changeFor(kind, key, fields));
  }

  commit(change) {
    this.backlog.push(change);
    this.catalog = change.after;
  }

  /** Adds an entry, which concerns no company yet. */
  create(kind, fields) {
    this.catalog = withEntry(this.catalog, kind, fields);
    return this.catalog[kind].get(fields.key);
  }
}

/** A schedule, or an operation's outcome, as REST shows it. */
export function showSchedule({ holdings, now, withdrawn, restored, effects, ...rest }, used = {}) {
  const phases = phasesOf(holdings, now).map(({ term, startsAt, endsAt }) => {
    const { kind, key, quantity, paidUntil, price, region } = term;
    return { kind, key, status: statusOf(term), quantity, startsAt, endsAt, paidUntil, price, region };
  });
  const undone = withdrawn && { withdrawn: withdrawn.map(showBooking), restored: restored.map(showBooking) };
  const outcome = effects && { effects: showEffects(effects(), used) };
  return { ...rest, phases, bookings: listBookings(holdings).map(showBooking), ...undone, ...outcome };
}

function showBooking({ term, author, ...booking }) {
  const { quantity = null, paidUntil = null, endsAt = null, price = null } = term ?? {};
  return {
    ...booking,
    quantity,
    paidUntil,
    endsAt,
    price,
    author: author?.changedBy ?? null,
    reason: author?.reason ?? null,
  };
}

function showEffects(effects, used) {
  const { at, modulesGained, modulesLost, limitsChanged } = effects;
  return {
    at,
    modulesGained,
    modulesLost,
    limitsChanged,
    warnings: warningsOf(effects, new Map(Object.entries(used))),
  };
}

/** A snapshot as REST shows it. */
export function showEntitlements({ companyId, entitlementVersion, updatedAt, owned: { base, addons, modules } }) {
  const basePackage = base?.key ?? null;
  return {
    companyId,
    hasBasic: base !== null,
    basePackage,
    addons,
    enabledModules: modules,
    entitlementVersion,
    updatedAt,
  };
}
