import { setFlagsFromString } from 'node:v8';
import { CoreError } from '../../client/src/error.ts';
import type { Transport } from '../../client/src/transport.ts';
import type { ImportedCompany } from '../features/importing/import-companies.ts';
import { type Mistake, mistake, rootCause, StartupError } from '../platform/errors.ts';
import { LIMITS } from '../platform/limits.ts';
import { type ReadRow, readRow } from './cells.ts';
import { type CompanySheet, openCompanySheet } from './columns.ts';
import { connect } from './connect.ts';
import { showProgress } from './output.ts';

/** Well inside Core's limits on a body's bytes and values. */
const BATCH_CHARACTERS = 200_000;

interface Options {
  maps: string[];
  skipsUnknown: boolean;
  isDryRun: boolean;
}

type Row = ReadRow & { line: number; result?: ImportedCompany };
type Counts = Record<ImportedCompany['outcome'], number>;

export async function importCompanies(path: string, { maps, skipsUnknown, isDryRun }: Options): Promise<void> {
  const sheet = await openCompanySheet(path, maps, skipsUnknown);
  if (!sheet.columns.some((column) => ['id', 'oldId', 'slug'].includes(column ?? ''))) {
    throw new StartupError('the file needs a column for id, oldId or slug, by which a second run finds its companies');
  }
  if (sheet.encoding === 'windows-1252') console.error('The file is not UTF-8, so it is read as Windows-1252.');
  const core = connect();
  // Rows are garbage at once, yet over a long file V8 would let its heap grow by half.
  setFlagsFromString('--optimize-for-size');

  async function pass(verb: string, query: string, inspect?: (row: Row) => void): Promise<Counts & { bad: number }> {
    const counts = { created: 0, updated: 0, unchanged: 0, bad: 0 };
    for await (const rows of overlapping(batchesOf(sheet), (batch) => send(core, batch, query))) {
      showProgress('');
      for (const row of rows) {
        inspect?.(row);
        if (isDryRun && row.result?.outcome === 'updated')
          console.log(`line ${row.line}: changes ${row.result.companyId}`);
        for (const { message } of row.mistakes) console.error(`line ${row.line}: ${message}`);
        counts[row.mistakes.length > 0 || !row.result ? 'bad' : row.result.outcome]++;
      }
      showProgress(`${verb} to line ${rows.at(-1)?.line}`);
    }
    showProgress('');
    return counts;
  }

  const foreseen = await pass('Checked', '?dryRun=true', repeatFinder());
  if (foreseen.bad > 0)
    throw new StartupError(`${foreseen.bad} of the rows cannot be imported, so nothing was written`);
  const { created, updated, unchanged, bad } = isDryRun ? foreseen : await pass('Imported', '').catch(interrupted);
  console.log(`${isDryRun ? 'Dry run: ' : ''}${created} created, ${updated} updated, ${unchanged} unchanged.`);
  if (bad > 0)
    throw new StartupError(`Core changed meanwhile and refused ${bad} of the rows; mend them and run this again`);
}

function interrupted(error: unknown): never {
  throw new StartupError(`${rootCause(error)}; some rows may have been written, so run this again`);
}

async function* batchesOf(sheet: CompanySheet): AsyncGenerator<Row[]> {
  let [batch, characters]: [Row[], number] = [[], 0];
  for await (const { number, cells } of sheet.rows()) {
    const row = { ...readRow(sheet.columns, cells), line: number };
    characters += JSON.stringify(row.row).length;
    if (batch.push(row) < LIMITS.importRows && characters < BATCH_CHARACTERS) continue;
    yield batch;
    [batch, characters] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Two at a time, so that the database works on one while Core works on the other. */
async function* overlapping<Item>(
  items: AsyncIterable<Item>,
  work: (item: Item) => Promise<void>,
): AsyncGenerator<Item> {
  let previous: Promise<Item> | undefined;
  for await (const item of items) {
    const current = work(item).then(() => item);
    // Its failure is thrown in its turn.
    current.catch(() => {});
    if (previous) yield await previous;
    previous = current;
  }
  if (previous) yield await previous;
}

/** Core takes all of a batch or none, so the rows that it finds fault with are set aside until it takes the rest. */
async function send(core: Transport, batch: Row[], query: string): Promise<void> {
  for (let rows = batch; rows.length > 0; ) {
    try {
      const call = { path: `/internal/company-imports${query}`, body: { rows: rows.map(({ row }) => row) } };
      const { data } = await core.send<{ rows: ImportedCompany[] }>(call);
      for (const [at, row] of rows.entries()) row.result = data.rows[at];
      return;
    } catch (error) {
      const refused = new Set(
        error instanceof CoreError ? error.details?.map(({ path, message }) => blame(rows, path, message)) : [],
      );
      if (refused.size === 0 || refused.has(undefined)) throw error;
      rows = rows.filter((row) => !refused.has(row));
    }
  }
}

/** Gives a mistake to its row, in the file's words. */
function blame(rows: Row[], path: string, message: string): Row | undefined {
  const row = rows[Number(/^rows\[(\d+)\]/.exec(path)?.[1])];
  const text = message
    .replace(/rows\[\d+\]\.?/, '')
    .replace(/^package\.key/, 'package')
    .replace(/^addons\[(\d+)\]/, (_, at) => `addons.${row?.addonKeys[Number(at)]}`)
    .replace(/^(package|addons\.[^.]+)\.price\./, '$1.');
  // A cell that could not be read was left out, and Core then misses it.
  const isMissed = (unread: Mistake) => text.startsWith(`${unread.path} `) || (path.endsWith('].id') && !row?.row.id);
  if (row && !row.mistakes.some(isMissed)) row.mistakes.push({ path, message: text });
  return row;
}

/** Core sees one batch at a time, so a company that comes again in another is found here. */
function repeatFinder(): (row: Row) => void {
  const lines = new Map<string, number>();
  return ({ row, result, line, mistakes }) => {
    const keys = { id: result?.companyId ?? row.id, oldId: row.oldId, slug: row.slug };
    for (const [field, value] of Object.entries(keys).filter(([, own]) => own)) {
      // A copy, since a piece of a line would keep its whole chunk of the file in memory.
      const key = Buffer.from(`${field} ${value}`).toString();
      const earlier = lines.get(key);
      if (!earlier) lines.set(key, line);
      else if (mistakes.length === 0) mistakes.push(mistake(field, `names the same company as line ${earlier}`));
    }
  };
}
