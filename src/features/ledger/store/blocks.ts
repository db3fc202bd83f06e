import { type RawBuilder, sql } from 'kysely';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import type { Block } from '../model/term.ts';
import { JsonRows } from './json-rows.ts';

const TIMES = ['startsAt', 'endsAt', 'inForceSince', 'createdAt', 'updatedAt'] as const;
const FIELDS = [
  'id',
  'companyId',
  'kind',
  'key',
  'status',
  'moduleKeys',
  'reason',
  'isForSuspension',
  'createdBy',
] as const;

const blockRows = new JsonRows<(typeof TIMES)[number], Block>(FIELDS, TIMES);

const BLOCKS = sql`(select *, 'block' as kind, id::text as key from company_blocks) blocks`;

/** A JSON array. Blocks that have ended are left out. */
export function selectCurrentBlocks(companyId: RawBuilder<unknown>): RawBuilder<Block[] | null> {
  return blockRows.select(sql`${BLOCKS} where company_id = ${companyId} and status = 'active' order by id`);
}

/** The blocks that had been made by an instant and had not ended, as they are today. */
export function selectBlocksHeldAt(
  companyId: RawBuilder<unknown>,
  at: RawBuilder<unknown>,
): RawBuilder<Block[] | null> {
  return blockRows.select(sql`${BLOCKS}
    where company_id = ${companyId} and created_at <= ${at} and (status = 'active' or updated_at > ${at}) order by id`);
}

export function parseBlocks(rows: Block[] | null): Block[] {
  return blockRows.parse(rows);
}

/** `blocks` is a JSON array. Only the state of a stored block changes. */
export const writeBlocks = prepare(
  (param: Params<{ blocks: string }>) => sql`
    insert into company_blocks (
      company_id, id, module_keys, reason, is_for_suspension, status, starts_at, ends_at, in_force_since, created_by, created_at, updated_at)
    select * from json_to_recordset(${param('blocks')}) as sent (
      "companyId" uuid, id uuid, "moduleKeys" text[], reason text, "isForSuspension" boolean, status text, "startsAt" timestamptz,
      "endsAt" timestamptz, "inForceSince" timestamptz, "createdBy" text, "createdAt" timestamptz, "updatedAt" timestamptz)
    on conflict (company_id, id) do update set
      status = excluded.status, in_force_since = excluded.in_force_since, updated_at = excluded.updated_at`,
);
