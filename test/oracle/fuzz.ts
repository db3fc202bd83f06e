// Runs the same random steps through the frozen rules and today's, and stops at what a caller could tell apart.
// Usage: tsx test/oracle/fuzz.ts FIRST_SEED RUNS
import { inspect, isDeepStrictEqual } from 'node:util';
import { takeUp } from '../../src/features/ledger/legacy/take-up.ts';
import { shownTerms } from '../../src/features/ledger/model/holdings.ts';
import { listBookings, phasesOf } from '../../src/features/ledger/model/schedule.ts';
import { statusOf } from '../../src/features/ledger/model/term.ts';
import { eventsOf } from '../../src/features/ledger/store/announce.ts';
import { auditAmendments } from '../../src/features/ledger/store/audit.ts';
import { CoreError } from '../../src/platform/errors.ts';
import { ACTOR, BILLING, Company, instruct } from '../ledger/pure/company.ts';
import { CATALOG, drawStep, momentAfter } from '../ledger/pure/random-steps.ts';
import { diceOf } from '../support/dice.ts';
import { plan } from './frozen/billing/rules/plan.ts';
import * as oldHoldings from './frozen/ledger/rules/holdings.ts';
import * as oldSchedule from './frozen/ledger/rules/schedule.ts';
import { detailsOf, holdingsOf, scheduleOf } from './frozen/ledger/storage/stored-holdings.ts';
import { Account } from './frozen/ledger/writing/account.ts';
import { eventsOf as oldEventsOf } from './frozen/ledger/writing/announce.ts';
import { withAudit } from './frozen/ledger/writing/audit-terms.ts';
import { cancel } from './frozen/subscriptions/operations/cancel.ts';
import { change } from './frozen/subscriptions/operations/change.ts';
import { pause } from './frozen/subscriptions/operations/pause.ts';
import { renew } from './frozen/subscriptions/operations/renew.ts';
import { resume } from './frozen/subscriptions/operations/resume.ts';
import { start } from './frozen/subscriptions/operations/start.ts';
import { withdrawBookings } from './frozen/subscriptions/operations/withdraw.ts';
import { fits } from './frozen/subscriptions/rules/dependents.ts';
import { deskFor } from './frozen/subscriptions/rules/desk.ts';
import { upsertCompanyAddon, upsertSubscription } from './frozen/subscriptions/upserts/upsert.ts';
import { causeOf } from './in-memory.ts';

/** An intended difference in these rules: an early resume withdraws the resume that it leaves with nothing to do. */
const mended = (operation) => (desk, input) => {
  const idle = (holdings) =>
    oldSchedule.actsOf(holdings).flatMap((act) => (act.booking.action === 'resume' && !fits(act) ? act.booking : []));
  const after = operation(desk, input);
  const known = desk.holdings.bookings;
  if (!after.bookings.some((booking) => booking.action === 'resume' && !known.includes(booking))) return after;
  const [was, is] = [idle(desk.holdings), idle(after)];
  return oldHoldings.withdraw(
    after,
    (booking) => known.includes(booking) && is.includes(booking) && !was.includes(booking),
  );
};
const OLD = { start, change, renew, cancel, pause: mended(pause), resume: mended(resume), withdraw: withdrawBookings };

/** The frozen rules lost a term that was renewed late before its start: it was neither in force nor booked. */
function startingNow({ holdings: before, now }, after) {
  const wasExpired = ({ id }) => before.terms.some((term) => term.id === id && term.status === 'expired');
  const lost = after.terms.filter((term) => wasExpired(term) && term.status !== 'expired' && term.startsAt > now);
  return oldHoldings.withTerms(after, ...lost.map((term) => ({ ...term, startsAt: now })));
}

function instructOld(account, { do: name, body }) {
  if (name in OLD) {
    const { addonKey, reason, source, externalReference } = body;
    const cause = {
      ...causeOf(ACTOR, reason, source),
      details: { operation: name, ...(externalReference && { externalReference }) },
    };
    return {
      withdrawn:
        account.amend(startingNow(account, OLD[name](deskFor(account, addonKey ?? null, cause), body)), cause)
          ?.withdrawn ?? [],
    };
  }
  if (name === 'upsert')
    return (body.addonKey ? upsertCompanyAddon : upsertSubscription)({ ...ACTOR, account }, '', body);
  if (name === 'repair') return account.repair(causeOf(ACTOR));
  if (name !== 'sync') return undefined;
  const cause = causeOf(ACTOR, null, 'billing_sync');
  const planned = plan(deskFor(account, null, cause), { billing: BILLING, ...body });
  // The frozen sync dropped the booking of a term that it ended without a word. The history now lists it as withdrawn.
  const isOrphan = ({ termId, action }) =>
    action === 'begin' &&
    planned.holdings.terms.some(({ id, status }) => id === termId && ['cancelled', 'expired'].includes(status));
  account.amend(startingNow(account, oldHoldings.withdraw(planned.holdings, isOrphan)), cause);
  return planned;
}

const copy = (value) => JSON.parse(JSON.stringify(value));

class OldCompany {
  rows = new Map();
  constructor({ companyId, updatedAt }) {
    this.row = {
      companyId,
      entitlementVersion: 1,
      updatedAt,
      updatedBy: null,
      state: null,
      limits: [],
      schedule: null,
      nextChangeAt: null,
      recordsSince: updatedAt,
      isErased: false,
      catalogSeq: null,
    };
  }
  get sorted() {
    return [...this.rows.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
  }
  open(moment) {
    return new Account(this.row, this.sorted, moment);
  }
  save(account) {
    for (const term of account.unsavedRows)
      this.rows.set(term.rowId, copy({ ...term, id: term.rowId, details: detailsOf(term), dropsAddonKeys: null }));
    const { current, limits, nextChangeAt, catalogSeq, holdings, now, updatedBy } = account;
    if (account.isHeadChanged)
      this.row = copy({
        ...this.row,
        ...current,
        limits,
        nextChangeAt,
        catalogSeq,
        updatedBy,
        schedule: scheduleOf(holdings, current.entitlementVersion, now),
      });
  }
}

const FIELDS =
  'key startsAt endsAt paidUntil quantity price source externalReference inForceSince pinnedModuleKeys createdAt updatedAt'.split(
    ' ',
  );
function termOf(term, status) {
  const shown = { status };
  for (const field of FIELDS) shown[field] = term[field];
  return shown;
}
const byKey = (a, b) => (a.key < b.key ? -1 : 1);
const byStart = (a, b) => ((a.startsAt ?? '') < (b.startsAt ?? '') ? -1 : 1);

/** Ids are random, and the order of a row's other terms was an accident of storage. */
function plain(seen) {
  const text = JSON.stringify(seen, (name, value) => {
    if (name === 'otherTerms') return value.toSorted(byStart);
    if (/otherTerms$/.test(value?.field ?? ''))
      return { ...value, before: value.before?.toSorted(byStart), after: value.after?.toSorted(byStart) };
    return ['intent', 'details'].includes(name) ? undefined : value;
  });
  return JSON.parse(text.replace(/[0-9a-f]{8}-[0-9a-f-]{27}/g, 'id'));
}

const textOf = (value) => JSON.stringify(value).replace(/[0-9a-f]{8}-[0-9a-f-]{27}/g, 'id');
const areAlike = (a, b) => textOf(a) === textOf(b) || isDeepStrictEqual(plain(a), plain(b));

function attempt(work) {
  try {
    const { withdrawn, findings, synced, unpaid, spared } = work() ?? {};
    return { withdrawn, findings, synced, unpaid, spared: spared?.toSorted() };
  } catch (error) {
    if (!(error instanceof CoreError)) return { crash: error.stack };
    return { code: error.code, message: error.message };
  }
}

function stepOld(company, moment, step) {
  const account = company.open(moment);
  const tx = { ...ACTOR, intent: { serial: 1 }, audited: [] };
  const answer = attempt(() => withAudit(tx, account, () => instructOld(account, step)));
  company.save(account);
  const holdings = holdingsOf(company.sorted, company.row.schedule, moment.now);
  const { entitlementVersion, updatedAt, state: owned, limits, nextChangeAt, updatedBy } = company.row;
  return {
    answer,
    head: { entitlementVersion, updatedAt, owned, limits, nextChangeAt, updatedBy },
    rows: oldHoldings
      .shownTerms(holdings)
      .map((term) => termOf(term, term.status))
      .sort(byKey),
    phases: oldSchedule.phasesOf(holdings, moment.now).map(({ term, ...phase }) => [phase, termOf(term, term.status)]),
    bookings: oldSchedule.listBookings(holdings),
    history: account.unsavedHistory,
    events: account.bumps.flatMap(oldEventsOf),
    audit: tx.audited,
  };
}

function stepNew(company, moment, step) {
  const account = company.open(moment);
  const tx = { ...ACTOR, intent: { serial: 1 }, audited: [] };
  const answer = attempt(() => instruct(account, step));
  auditAmendments(tx, account);
  company.save(account);
  const { holdings } = company;
  const { entitlementVersion, updatedAt, owned, limits, nextChangeAt, updatedBy } = company.head;
  return {
    answer,
    head: { entitlementVersion, updatedAt, owned, limits, nextChangeAt, updatedBy },
    rows: shownTerms(holdings)
      .map((term) => termOf(term, statusOf(term)))
      .sort(byKey),
    phases: phasesOf(holdings, moment.now).map(({ term, ...phase }) => [phase, termOf(term, statusOf(term))]),
    bookings: listBookings(holdings),
    history: account.history,
    events: account.bumps.flatMap(eventsOf),
    audit: tx.audited,
  };
}

/** Starts today's side again from what the frozen side stored, as an upgrade does. */
function convert(company, old, now) {
  const legacy = { rows: copy(old.sorted), schedule: copy(old.row.schedule) };
  const { holdings } = takeUp(
    { head: company.head, holdings: { ...company.holdings, terms: [], bookings: [] } },
    legacy,
    now,
  );
  company.save({ head: company.head, holdings, history: [] });
}

function replay(steps, draw) {
  let moment = { now: '2030-01-10T00:00:00Z', catalog: CATALOG, backlog: [] };
  const company = new Company(moment.now);
  const old = new OldCompany(company.head);
  for (let index = 0; index < (draw ? 50 : steps.length); index++) {
    if (draw) steps.push(draw({ ...moment, holdings: company.holdings }));
    const step = steps[index];
    moment = momentAfter(step, moment);
    if (step.converts && company.head.owned) convert(company, old, moment.now);
    const named = (bookings) =>
      step.booking === undefined
        ? step
        : { ...step, body: { ...step.body, bookingId: bookings[step.booking]?.id ?? 'none' } };
    const expected = stepOld(old, moment, named(holdingsOf(old.sorted, old.row.schedule, moment.now).bookings));
    const got = stepNew(company, moment, named(company.holdings.bookings));
    const part = Object.keys(expected).find((name) => !areAlike(expected[name], got[name]));
    if (part) return { part, expected: plain(expected[part]), got: plain(got[part]), steps: steps.slice(0, index + 1) };
    if (draw)
      tally[step.do] = [0, 1].map(
        (at) => (tally[step.do]?.[at] ?? 0) + Number(Boolean(got.answer.code) === Boolean(at)),
      );
  }
}

function differences(a, b, path = '') {
  if (isDeepStrictEqual(a, b)) return [];
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object')
    return [`${path}: ${JSON.stringify(a)} -> ${JSON.stringify(b)}`.slice(0, 400)];
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].flatMap((key) =>
    differences(a[key], b[key], `${path}.${key}`),
  );
}

const tally = {};
const [first, runs] = process.argv.slice(2).map(Number);
let failures = 0;
for (let seed = first; seed < first + runs; seed++) {
  const dice = diceOf(seed);
  let failure = replay([], (scene) => {
    const step = drawStep(dice, scene);
    const booking = step.body?.bookingId && scene.holdings.bookings.findIndex(({ id }) => id === step.body.bookingId);
    return { ...step, booking, converts: dice.chance(0.03) };
  });
  if (!failure || ++failures > Number(process.env.SHOW ?? 5)) continue;
  for (let index = failure.steps.length - 2; index >= 0; index--) {
    const shorter = replay(failure.steps.toSpliced(index, 1));
    if (shorter?.part === failure.part && index <= shorter.steps.length) failure = shorter;
  }
  console.log(`\nseed ${seed}`);
  for (const { after, ...step } of failure.steps)
    console.log(
      ' ',
      inspect(step, { depth: 6, breakLength: 9999, compact: 9 }).replace(
        /T00:00:00Z|'|, booking: undefined|, converts: false|price: \{[^}]*\}, /g,
        '',
      ),
    );
  console.log(differences(failure.expected, failure.got, failure.part).slice(0, 5).join('\n'));
}
console.log({ steps: runs * 50, failures }, JSON.stringify(tally));
