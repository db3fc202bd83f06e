import { type RawBuilder, sql } from 'kysely';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import { changedItems, hasId, haveSameFields, keysOf } from '../../../platform/values/objects.ts';
import { endsBefore } from '../../../platform/values/time.ts';
import { type Projection, projectionOf } from '../legacy/rows.ts';
import type { Account } from '../model/account.ts';
import { type Holdings, shownTerms } from '../model/holdings.ts';
import { foreseenEnds } from '../model/schedule.ts';
import { type ProductTerm, statusOf, type TermStatus } from '../model/term.ts';
import { JsonRows } from './json-rows.ts';

const TIMES = [
  'createdAt',
  'updatedAt',
  'inForceSince',
  'endedAt',
  'startsAt',
  'endsAt',
  'paidUntil',
  'expiresAt',
  'phaseSince',
  'renewedFrom',
  'activeFrom',
] as const;

type Time = (typeof TIMES)[number];

const OTHER_COLUMNS: Record<Exclude<keyof ProductTerm, Time>, string> = {
  companyId: 'uuid',
  id: 'uuid',
  kind: 'text',
  key: 'text',
  rowId: 'uuid',
  state: 'text',
  expiresPaused: 'boolean',
  endReason: 'text',
  owner: 'text',
  subscriptionId: 'text',
  source: 'text',
  externalReference: 'text',
  billingDay: 'int',
  isTrial: 'boolean',
  hadTrial: 'boolean',
  quantity: 'int',
  price: 'jsonb',
  region: 'text',
  formerKeys: 'text[]',
  formerInterval: 'text',
  pinnedModuleKeys: 'text[]',
  pinnedRules: 'jsonb',
};

const termRows = new JsonRows<Time, ProductTerm>(keysOf(OTHER_COLUMNS), TIMES);

export function selectCurrentTerms(companyId: RawBuilder<unknown>): RawBuilder<ProductTerm[] | null> {
  return termRows.select(sql`company_terms where company_id = ${companyId} and not is_archived`);
}

export function selectAllTerms(companyId: RawBuilder<unknown>): RawBuilder<ProductTerm[] | null> {
  return termRows.select(sql`company_terms where company_id = ${companyId} order by id`);
}

export function parseTerms(rows: ProductTerm[] | null): ProductTerm[] {
  return termRows.parse(rows);
}

/** The same terms as plain rows, which take half the time. */
export const selectTermRows = prepare(
  (param: ByIds) => sql<ProductTerm>`
    select ${sql.join([...keysOf(OTHER_COLUMNS), ...TIMES].map(sql.ref))} from company_terms
    where company_id = ${param.anyOf('ids')} and not is_archived`,
  { writesNothing: true },
);

/** Columns that are worked out on saving, for queries across companies. */
interface Derived extends Outlook {
  status: TermStatus;
  isArchived: boolean;
}

interface Outlook {
  /** A booked move will end the term before its paid end. */
  isReplacedEarly: boolean;
  /** A booked cancellation will end the term. */
  isLeaving: boolean;
}

function outlookOf(term: ProductTerm, ends: readonly ProductTerm[]): Outlook {
  const end = ends.find(({ id }) => id === term.id);
  const isReplaced = end?.endReason === 'replaced';
  return {
    isReplacedEarly: isReplaced && endsBefore(end.endedAt, end.paidUntil),
    isLeaving: Boolean(end) && !isReplaced,
  };
}

type SentTerm = ProductTerm & Derived & { projection: Projection | null };

const SAVED_COLUMNS = Object.entries({
  ...OTHER_COLUMNS,
  ...Object.fromEntries(TIMES.map((time) => [time, 'timestamptz'])),
  status: 'text',
  isArchived: 'boolean',
  isReplacedEarly: 'boolean',
  isLeaving: 'boolean',
});

/** The terms that differ from what is stored, or that their row has yet to show. */
export function termsToSave(account: Account, stored: Holdings, shownInRows: readonly ProductTerm[]): SentTerm[] {
  const { holdings } = account;
  const changed = changedItems(stored.terms, holdings.terms);
  const toProject = changedItems(shownInRows, shownTerms(holdings));
  const [oldEnds, ends] = [foreseenEnds(stored), foreseenEnds(holdings)];
  const isUnsaved = (term: ProductTerm) =>
    hasId(changed, term.id) ||
    hasId(toProject, term.id) ||
    !haveSameFields(outlookOf(term, oldEnds), outlookOf(term, ends));
  const sent = (term: ProductTerm, isArchived: boolean): SentTerm => ({
    status: statusOf(term),
    isArchived,
    ...outlookOf(term, ends),
    projection: hasId(toProject, term.id) ? projectionOf(term, account) : null,
    ...term,
  });
  return [
    ...holdings.archived.map((term) => sent(term, true)),
    ...holdings.terms.filter(isUnsaved).map((term) => sent(term, false)),
  ];
}

/** A JSON array of what `termsToSave` gives, as a table. */
export function sentTerms(json: RawBuilder<string>): RawBuilder<unknown> {
  const columns = [...SAVED_COLUMNS, ['projection', 'json'] as const];
  return sql`
    select ${sql.join(columns.map(([name]) => sql`${sql.raw(`"${name}"`)} as ${sql.ref(name)}`))}
    from json_to_recordset(${json}) as term (${sql.join(columns.map(([name, type]) => sql.raw(`"${name}" ${type}`)))})`;
}

export function writeTerms(terms: RawBuilder<unknown>): RawBuilder<unknown> {
  const columns = SAVED_COLUMNS.map(([name]) => sql.ref(name));
  return sql`
    insert into company_terms (${sql.join(columns)}) select ${sql.join(columns)} from ${terms}
    on conflict (company_id, id) do update set ${sql.join(columns.map((column) => sql`${column} = excluded.${column}`))}`;
}
