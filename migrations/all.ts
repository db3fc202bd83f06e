import type { Migration } from 'kysely';
import * as specifiedSchema from './0001-specified-schema.ts';
import * as mandatoryCatalog from './0002-mandatory-catalog.ts';
import * as companyDetails from './0003-company-details.ts';
import * as catalogPrices from './0004-catalog-prices.ts';
import * as ledger from './0005-ledger.ts';
import * as idempotencyKeys from './0006-idempotency-keys.ts';
import * as failedDeliveries from './0007-failed-deliveries.ts';
import * as packageRules from './0008-package-rules.ts';
import * as allowances from './0009-allowances.ts';
import * as schedules from './0010-schedules.ts';
import * as billing from './0011-billing.ts';
import * as search from './0012-search.ts';
import * as audit from './0013-audit.ts';
import * as catalogRevisions from './0014-catalog-revisions.ts';
import * as catalogBacklog from './0015-catalog-backlog.ts';
import * as terms from './0016-terms.ts';
import * as selling from './0017-selling.ts';

/** Forward only. A released migration is never edited. */
export const migrations: Record<string, Migration> = {
  '0001-specified-schema': specifiedSchema,
  '0002-mandatory-catalog': mandatoryCatalog,
  '0003-company-details': companyDetails,
  '0004-catalog-prices': catalogPrices,
  '0005-ledger': ledger,
  '0006-idempotency-keys': idempotencyKeys,
  '0007-failed-deliveries': failedDeliveries,
  '0008-package-rules': packageRules,
  '0009-allowances': allowances,
  '0010-schedules': schedules,
  '0011-billing': billing,
  '0012-search': search,
  '0013-audit': audit,
  '0014-catalog-revisions': catalogRevisions,
  '0015-catalog-backlog': catalogBacklog,
  '0016-terms': terms,
  '0017-selling': selling,
};
