import { CoreError } from '../errors.ts';

const PERMISSIONS = {
  readCompanies: 'read company data or history',
  recordUsage: 'record usage',
  write: 'make this change',
} as const;

export type Permission = keyof typeof PERMISSIONS;

/** Weakest first. */
export const ROLES = ['auth', 'meter', 'reader', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** Every role reads entitlements, allowances, subscription summaries and the catalog. This is the rest. */
const GRANTED: Record<Role, Permission[]> = {
  auth: [],
  meter: ['recordUsage'],
  reader: ['readCompanies'],
  admin: ['readCompanies', 'recordUsage', 'write'],
};

export interface Caller {
  name: string;
  role: Role;
  /** Present if it called with a key. It tells the keys of one caller apart. */
  keyFingerprint?: string;
  /** Present if it called with a token rather than a key. */
  token?: { subject: string; expiresAtMs: number };
}

export function mayDo(role: Role, permission: Permission): boolean {
  return GRANTED[role].includes(permission);
}

export function requirePermission({ role }: Caller, permission: Permission): void {
  if (!mayDo(role, permission)) throw new CoreError('forbidden', `the ${role} role may not ${PERMISSIONS[permission]}`);
}
