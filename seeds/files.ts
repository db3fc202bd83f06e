import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as yaml from 'yaml';
import { readRow } from '../src/commands/cells.ts';
import { openCompanySheet } from '../src/commands/columns.ts';
import { type ApplyCatalogInput, applyCatalogInput } from '../src/features/catalog-editing/file-model.ts';
import { type ImportedRow, importInput } from '../src/features/importing/model.ts';
import { addDays, DAY_MS, type Instant, parseInstant } from '../src/platform/values/time.ts';

// The build copies both files beside this module.
const CATALOG = fileURLToPath(new URL('catalog.yaml', import.meta.url));
const COMPANIES = fileURLToPath(new URL('companies.csv', import.meta.url));

export function readDemoCatalog(): ApplyCatalogInput['catalog'] {
  return applyCatalogInput.parse({ catalog: yaml.parse(readFileSync(CATALOG, 'utf8')) }).catalog;
}

/** The rows as `import companies` reads them, with every date moved so that the file's own day is `today`. */
export async function readDemoCompanies(today: Instant): Promise<ImportedRow[]> {
  const age = (Date.parse(today) - Date.parse(dayOfWriting())) / DAY_MS;
  const { columns, ...sheet } = await openCompanySheet(COMPANIES);
  const shifted = (cell: string, at: number) =>
    cell && columns[at]?.endsWith('At') ? addDays(parseInstant(cell), age) : cell;

  const rows = [];
  for await (const { number, cells } of sheet.rows()) {
    const { row, mistakes } = readRow(columns, cells.map(shifted));
    if (mistakes[0]) throw new Error(`${COMPANIES}, line ${number}: ${mistakes[0].message}`);
    rows.push(row);
  }
  return importInput.parse({ rows }).rows;
}

function dayOfWriting(): Instant {
  const [, day] = /^.* as of (\d{4}-\d\d-\d\d)/.exec(readFileSync(COMPANIES, 'utf8')) ?? [];
  if (!day) throw new Error(`the first line of ${COMPANIES} must say "as of YYYY-MM-DD"`);
  return parseInstant(day);
}
