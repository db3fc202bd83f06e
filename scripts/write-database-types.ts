import * as codegen from 'kysely-codegen';
import { migrations } from '../migrations/all.ts';
import { migrate } from '../src/platform/database/migrate.ts';
import { startScratchPostgres } from './scratch-postgres.ts';

// Text columns whose values are narrower than their SQL type.
const NARROWED = {
  'companies.status': '"draft" | "pending_payment" | "active" | "suspended" | "rejected" | "archived"',
  'companies.created_via': '"admin" | "self_serve" | "migration"',
  'company_addresses.type': 'Generated<"primary" | "billing" | "legal" | "office">',
};

const postgres = await startScratchPostgres({ fsync: 'off' });
const dialect = new codegen.PostgresDialect();
const db = await dialect.introspector.connect({ connectionString: postgres.url, dialect });
try {
  await migrate({ url: postgres.url }, migrations);
  await codegen.generate({
    db,
    dialect,
    outFile: 'src/platform/database/tables.generated.ts',
    includePattern: 'public.*',
    camelCase: true,
    // As the type parsers in connection.ts deliver them.
    typeMapping: {
      timestamptz: 'string',
      int8: 'number',
      numeric: 'number',
      json: 'Record<string, unknown>',
      jsonb: 'unknown',
    },
    overrides: {
      columns: Object.fromEntries(
        Object.entries(NARROWED).map(([column, type]) => [column, new codegen.RawExpressionNode(type)]),
      ),
    },
  });
} finally {
  await db.destroy();
  await postgres.stop();
}
