import { impose, lift, newBlock } from '../../src/features/blocks/model.ts';
import { findById, givableModule } from '../../src/features/catalog/model.ts';
import { toRules } from '../../src/features/catalog/resources.ts';
import { refuseBrokenFallback } from '../../src/features/catalog-editing/fallback.ts';
import { foresee } from '../../src/features/ledger/model/foresee.ts';
import { causeOf } from '../../src/features/ledger/model/history.ts';
import { checkWindow, isHeld, UNPINNED } from '../../src/features/ledger/model/term.ts';
import { planMove } from '../../src/features/moving-holders/move-company.ts';
import { notOnSale } from '../../src/features/subscriptions/rules/package-rules.ts';
import { CoreError, STATUS_OF_CODE } from '../../src/platform/errors.ts';
import { catalogOf, withProduct } from '../ledger/pure/catalog.ts';
import { ACTOR } from '../ledger/pure/company.ts';
import { Ledger, showEntitlements, showSchedule } from '../ledger/pure/ledger.ts';

/** Answers the reference's calls from the ledger's pure rules. Usage is counted in SQL, so there is none here. */
export function coreInMemory() {
  const ledger = new Ledger(catalogOf({}));
  const companies = new Map();

  function route(url, body) {
    const [, area, ...path] = url.pathname.split('/');
    const query = Object.fromEntries(url.searchParams);
    if (path[0] === 'apply') return applyFile(ledger, body.catalog);
    if (path[2] === 'move-holders') return moveHolders(ledger, companies, path[1], body, query);
    if (area === 'catalog') return editCatalog(ledger, [...companies.values()], path, body, query);
    const [id, name, ...rest] = path;
    if (id) return COMPANY_ROUTES[name]({ ledger, company: companies.get(id), path: rest, body, query });
    const owners = [...companies].filter(([, own]) => ledger.settle(own).view.owned.modules.includes(query.moduleKey));
    return { items: owners.map(([id]) => ({ company: { id } })) };
  }

  return {
    metersUsage: false,
    clock: { set: (now) => Object.assign(ledger, { now }) },
    company() {
      const company = ledger.newCompany();
      companies.set(company.head.companyId, company);
      return company.head.companyId;
    },
    send(_method, path, text) {
      try {
        const data = route(new URL(path, 'memory:/'), text && JSON.parse(text));
        return { status: 200, text: JSON.stringify({ data }) };
      } catch (error) {
        if (!(error instanceof CoreError)) throw error;
        const { code, message } = error;
        return { status: STATUS_OF_CODE[code], text: JSON.stringify({ error: { code, message } }) };
      }
    },
  };
}

function upsert({ ledger, company, body }) {
  ledger.instruct(company, 'upsert', body);
}

const COMPANY_ROUTES = {
  basic: upsert,
  addons: upsert,
  subscription: ({ ledger, company, path: [operation], body, query }) =>
    showSchedule(ledger.instruct(company, operation, body, { isDryRun: 'dryRun' in query })),
  schedule: ({ ledger, company }) => showSchedule(ledger.settle(company).schedule),
  entitlements({ ledger, company, path: [action], query: { at } }) {
    if (action === 'repair') return ledger.instruct(company, 'repair', {});
    const { view } = ledger.settle(company);
    if (!at) return showEntitlements(view);
    if (at <= view.now) return showEntitlements(company.snapshots.findLast(({ updatedAt }) => updatedAt <= at));
    return showEntitlements(foresee(view, at));
  },
  history({ company, query: { offset, limit } }) {
    const history = company.history.map(({ entitlementVersion }) => ({ entitlementVersion })).reverse();
    return { history: history.slice(offset).slice(0, limit) };
  },
  grants: ({ ledger, company, path: [revokedId], body }) =>
    ledger.change(company, (account) => {
      const { holdings } = account;
      const revoke = (grant) => (grant.id === revokedId && isHeld(grant) ? { ...grant, status: 'revoked' } : grant);
      const overlays = revokedId ? holdings.overlays.map(revoke) : [...holdings.overlays, newGrant(account, body)];
      account.amend({ ...holdings, overlays }, causeOf(ACTOR));
      return { id: overlays.at(-1).id };
    }),
  blocks: ({ ledger, company, path: [liftedId], body }) =>
    ledger.change(company, (account) => {
      const [id, cause] = [liftedId ?? crypto.randomUUID(), causeOf(ACTOR)];
      checkWindow(body ?? {});
      if (liftedId) lift(account, (block) => block.id === id, cause);
      else impose(account, newBlock(account, { id, ...body }, cause), cause);
      const { status, inForceSince } = account.holdings.overlays.find((block) => block.id === id);
      return { id, status, isInForce: inForceSince !== null };
    }),
};

function newGrant({ companyId, catalog, now, head }, body) {
  const { moduleKeys, rules, startsAt = null, endsAt = null, requiresPackage = false } = body;
  checkWindow({ startsAt, endsAt });
  const id = crypto.randomUUID();
  return {
    ...{ id, key: id, companyId, kind: 'grant', status: 'active', createdAt: now, updatedAt: now },
    ...{ startsAt, endsAt, inForceSince: null, requiresPackage, givenAtVersion: head.entitlementVersion },
    pinnedModuleKeys: moduleKeys.map((key) => givableModule(catalog, key).key),
    pinnedRules: toRules(rules, catalog.resource),
  };
}

function editCatalog(ledger, companies, [plural, id, action], { modules, ...fields }, query) {
  const kind = plural.slice(0, -1);
  const { catalog } = ledger;
  if (fields.rules) fields.rules = toRules(fields.rules, catalog.resource);
  if (fields.prices) fields.prices = fields.prices.map((price) => ({ region: null, ...price }));
  if (!id) return ledger.create(kind, { id: crypto.randomUUID(), moduleKeys: modules, ...fields });

  const { key, moduleKeys: mapped } = findById(catalog[kind], id);
  for (const module of fields.moduleKeys ?? []) if (!mapped.includes(module)) givableModule(catalog, module);
  const moves = Object.keys(UNPINNED).map((pin) => ({ kind, key, pin, action: 'move' }));
  const change = ledger.changeFor(kind, key, fields, action === 'migrate-holders' ? moves : []);
  refuseBrokenFallback({ ...change, edited: change });
  if (!query.dryRun) return ledger.commit(change);
  return { affectedCompanies: companies.filter((company) => company.open(ledger).follow(change)).length };
}

/** A file that only patches packages. */
function applyFile(ledger, { packages }) {
  const patch = (catalog, fields) => withProduct(catalog, { kind: 'package', ...fields }, fields);
  const change = { ...ledger.changeFor('package', packages[0].key, {}), after: packages.reduce(patch, ledger.catalog) };
  refuseBrokenFallback({ ...change, edited: change });
  ledger.commit(change);
}

function moveHolders(ledger, companies, id, { toPackageKey, companyIds, ...options }, query) {
  const [from, to] = [findById(ledger.catalog.package, id), ledger.catalog.package.get(toPackageKey)];
  if (!to.isActive) throw notOnSale(to);
  const report = { moved: 0, skipped: [], remaining: 0 };
  for (const companyId of companyIds ?? companies.keys()) {
    ledger.change(companies.get(companyId), (account) => {
      const plan = planMove(account, { from, to, ...options }, causeOf(ACTOR));
      if (typeof plan === 'string') report.skipped.push({ companyId, reason: plan });
      if (!plan?.holdings) return;
      report.moved++;
      if (!query.dryRun) account.amend(plan.holdings, causeOf(ACTOR));
    });
  }
  return report;
}
