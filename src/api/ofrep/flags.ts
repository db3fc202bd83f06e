import type { Context } from '../../platform/context.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { runnerOf } from '../rest/operation.ts';
import * as op from '../rest/operations.generated.ts';

const LIMIT_PREFIX = 'limit.';
const UNLIMITED = -1;

type Flags = Map<string, boolean | number>;

const modulesOwned = runnerOf(op.ModulesOwnedDocument);
const moduleKeys = runnerOf(op.ModuleKeysDocument);
const limitsOwned = runnerOf(op.LimitsOwnedDocument);

async function limitFlags(context: Context, companyId: Uuid): Promise<Flags> {
  const { allowances, resources } = await limitsOwned(context, { companyId });
  const limits = new Map(allowances.map(({ resource, limit }) => [resource.key, limit ?? UNLIMITED]));
  return new Map(resources.map(({ key }) => [LIMIT_PREFIX + key, limits.get(key) ?? 0]));
}

/** If the `wanted` one is enabled, it is the only one, and the catalog is not read. */
async function moduleFlags(context: Context, companyId: Uuid, wanted?: string): Promise<Flags> {
  const enabled = new Set((await modulesOwned(context, { companyId })).entitlements.enabledModuleKeys);
  if (wanted && enabled.has(wanted)) return new Map([[wanted, true]]);
  return new Map((await moduleKeys(context, {})).modules.map(({ key }) => [key, enabled.has(key)]));
}

export function variantOf(value: boolean | number): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  return value === UNLIMITED ? 'unlimited' : String(value);
}

export async function flagOf(context: Context, companyId: Uuid, key: string): Promise<boolean | number | undefined> {
  const flags = key.startsWith(LIMIT_PREFIX) ? limitFlags(context, companyId) : moduleFlags(context, companyId, key);
  return (await flags).get(key);
}

export async function allFlags(context: Context, companyId: Uuid): Promise<Flags> {
  const [modules, limits] = await Promise.all([moduleFlags(context, companyId), limitFlags(context, companyId)]);
  return new Map([...modules, ...limits]);
}
