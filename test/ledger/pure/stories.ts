import { beforeEach, expect } from 'vitest';
import { shownTerms } from '../../../src/features/ledger/model/holdings.ts';
import { statusOf } from '../../../src/features/ledger/model/term.ts';
import { CoreError, STATUS_OF_CODE } from '../../../src/platform/errors.ts';
import { inShort, jan } from '../../support/stories.ts';
import { catalogOf } from './catalog.ts';
import { Ledger, showEntitlements, showSchedule } from './ledger.ts';

const MONTHLY = { currency: 'USD', billingInterval: 'monthly' };

const CATALOG = catalogOf({
  packages: [
    { key: 'basic', moduleKeys: ['basic'] },
    { key: 'pro', priceMinor: 199, ...MONTHLY, moduleKeys: ['basic', 'finance'] },
    { key: 'max', priceMinor: 499, ...MONTHLY, trialDays: 7, moduleKeys: ['ai', 'basic'] },
  ],
  addons: [
    { key: 'ai', priceMinor: 49, ...MONTHLY, trialDays: 14, moduleKeys: ['ai'] },
    { key: 'venue', moduleKeys: ['venue'] },
  ],
});

/** A ledger in memory that is new for each test, with the packages `basic`, `pro` and `max` and the add-ons `ai` and `venue`. */
export function useLedger(start = jan(10)) {
  const ledger = new Ledger(CATALOG, start);
  beforeEach(() => {
    Object.assign(ledger, new Ledger(CATALOG, start));
  });
  return ledger;
}

/** A new company, with a method for each thing that can be done to it. */
export function customer(ledger) {
  const company = ledger.newCompany();
  const operate = (name) => (body) => showSchedule(ledger.instruct(company, name, body ?? {}));
  const acme = {
    account: () => ledger.settle(company),
    start: (packageKey, body) => operate('start')({ packageKey, ...body }),
    change: (packageKey, body) => operate('change')({ packageKey, ...body }),
    ...Object.fromEntries(['renew', 'cancel', 'pause', 'resume', 'withdraw'].map((name) => [name, operate(name)])),
    upsert(body) {
      const { term, entitlements } = ledger.instruct(company, 'upsert', body);
      return { ...showEntitlements(entitlements), status: statusOf(term) };
    },
    sync: (subscriptions) =>
      ledger.instruct(company, 'sync', { subscriptions, memory: { unpaidSince: {}, extras: {}, ended: [] } }),
    repair: () => ledger.instruct(company, 'repair', {}),
    schedule: () => showSchedule(acme.account().schedule),
    entitlements: () => showEntitlements(acme.account().view),
    version: () => acme.entitlements().entitlementVersion,
    /** Each as `[key, start, end]`, with a status other than active and a quantity other than 1 after the key. */
    phases: () => acme.schedule().phases.map(inShort),
    /** The term that the company's row for each product shows, by key. */
    rows() {
      const terms = shownTerms(acme.account().holdings);
      return Object.fromEntries(terms.map((term) => [term.key, { ...term, status: statusOf(term) }]));
    },
    /** Newest first. */
    history() {
      ledger.settle(company);
      return company.history.map(({ change, cause, ...entry }) => ({ ...entry, ...change, ...cause })).reverse();
    },
    refuse(name, body, status, message) {
      const error = failureOf(() => ledger.instruct(company, name, body));
      expect(error && { status: STATUS_OF_CODE[error.code], message: error.message }).toEqual({
        status,
        message: message instanceof RegExp ? expect.stringMatching(message) : message,
      });
    },
    reasonFor: (name, body) => failureOf(() => ledger.instruct(company, name, body))?.reason,
    expectNoChange(call) {
      const before = acme.schedule();
      call();
      expect(acme.schedule()).toEqual(before);
    },
  };
  return acme;
}

function failureOf(call) {
  try {
    call();
  } catch (error) {
    if (!(error instanceof CoreError)) throw error;
    return error;
  }
}
