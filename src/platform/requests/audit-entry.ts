import { isDeepStrictEqual } from 'node:util';
import type { Uuid } from '../values/uuid.ts';

export const TIERS = ['critical', 'security', 'compliance', 'operational', 'debug'] as const;
export type Tier = (typeof TIERS)[number];

/** What decides money is critical, master data is for compliance, and the rest is operational. */
const TIER_OF_ENTITY = {
  subscription: 'critical',
  company_addon: 'critical',
  grant: 'critical',
  block: 'critical',
  entitlements: 'critical',
  module: 'critical',
  package: 'critical',
  addon: 'critical',
  resource: 'critical',
  billing_product: 'critical',
  catalog: 'critical',
  company: 'compliance',
  profile: 'compliance',
  address: 'compliance',
  social_link: 'compliance',
  document: 'compliance',
  business_unit: 'compliance',
  records: 'compliance',
  delivery: 'operational',
} as const satisfies Record<string, Tier>;

export const ENTITY_TYPES = Object.keys(TIER_OF_ENTITY);

/** These decide who may come in, and what may be destroyed. */
const SECURITY_FIELDS = ['status', 'legalHold', 'erasedAt'];

export type EntityType = keyof typeof TIER_OF_ENTITY;

/** Both are null for a field that can hold personal data. */
export interface FieldChange {
  field: string;
  before: unknown;
  after: unknown;
}

export interface Audited {
  entityType: EntityType;
  entityId: Uuid | null;
  /** The key of the product, module or resource, where there is one. */
  entityKey?: string;
  companyId: Uuid | null;
  changes: FieldChange[];
}

/** The write that is being made, as the audit log names it. */
export interface Intent {
  /** Tells this write from others that share its transaction. */
  serial: number;
  action: string;
  reason: string | null;
}

let lastSerial = 0;

export function newIntent(action: string, reason: string | null = null): Intent {
  return { serial: ++lastSerial, action, reason };
}

export interface AuditEntry extends Audited {
  tier: Tier;
  actor: string;
  caller: string;
  requestId: string | undefined;
  intent: Intent;
}

export function tierOf({ entityType, changes }: Audited): Tier {
  const isSecurity = ({ field }: FieldChange) => SECURITY_FIELDS.includes(field);
  return entityType === 'company' && changes.some(isSecurity) ? 'security' : TIER_OF_ENTITY[entityType];
}

const BOOKKEEPING = ['id', 'companyId', 'position', 'revision', 'createdAt', 'updatedAt'];

/** The fields that differ. Only the values of those in `shown` are kept, so a new field is private until it is listed. */
export function changesBetween(
  before: object | undefined,
  after: object | undefined,
  shown: readonly string[] | 'all',
): FieldChange[] {
  const changes: FieldChange[] = [];
  // A field that `after` lacks is not compared, so it may be a patch.
  for (const field in after ?? before) {
    const old: unknown = (before && Reflect.get(before, field)) ?? null;
    const current: unknown = (after && Reflect.get(after, field)) ?? null;
    if (isSame(old, current) || BOOKKEEPING.includes(field)) continue;
    // What a new or deleted row leaves empty is no news.
    if (!(before && after) && isEmpty(old ?? current)) continue;
    const isShown = shown === 'all' || shown.includes(field);
    changes.push({ field, before: isShown ? old : null, after: isShown ? current : null });
  }
  return changes;
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && isDeepStrictEqual(a, b));
}

function isEmpty(value: unknown): boolean {
  return typeof value === 'object' && Object.keys(value ?? {}).length === 0;
}

export function prefixed(prefix: string, changes: FieldChange[]): FieldChange[] {
  return changes.map((change) => ({ ...change, field: `${prefix}.${change.field}` }));
}
