import type { StoredRow } from '../../platform/graphql/common-fields.ts';

export interface CatalogEntry extends StoredRow {
  key: string;
  name: string;
  description: string | null;
}
