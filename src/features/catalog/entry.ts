import type { StoredRow } from '../../platform/graphql/common-fields.ts';

export interface Revised extends StoredRow {
  revision: number;
}

export interface CatalogEntry extends Revised {
  key: string;
  name: string;
  description: string | null;
}
