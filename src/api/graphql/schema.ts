import '../../features/business-units/graphql.ts';
import '../../features/catalog/graphql.ts';
import '../../features/catalog-editing/graphql.ts';
import '../../features/companies/collections/graphql.ts';
import '../../features/companies/graphql.ts';
import '../../features/companies/lifecycle.ts';
import '../../features/companies/lists.ts';
import '../../features/deliveries/graphql.ts';
import '../../features/entitlements/explain-graphql.ts';
import '../../features/entitlements/graphql.ts';
import '../../features/entitlements/history.ts';
import '../../features/entitlements/stream.ts';
import '../../features/entitlements/summary.ts';
import '../../features/subscriptions/ending-terms.ts';
import '../../features/subscriptions/graphql.ts';
import '../../features/subscriptions/violations.ts';
import { builder } from '../../platform/graphql/builder.ts';

export const schema = builder.toSchema();
