import { CoreError, invalid, type Mistake, mistake } from '../platform/errors.ts';
import { parseJson } from '../platform/input/json.ts';
import { quote } from '../platform/input/text.ts';
import { isRecord } from '../platform/values/objects.ts';
import { fromAmount } from './amounts.ts';
import { PRICE_FIELDS } from './columns.ts';

const LIKE_FORMULA = /^[=+\-@\t\r]/;
const ROUNDED = /^\d(?:[.,]\d+)?E\+\d+$/i;
const MAY_BE_DIGITS = /(^id|Id|slug|phone|postalCode)$/;

/** A spreadsheet would run or round this. An apostrophe in front keeps it text, and an import takes one off again. */
function needsApostrophe(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return LIKE_FORMULA.test(bare) || ROUNDED.test(bare);
}

export function toCell(value: unknown): string {
  const text = isRecord(value) ? (Object.keys(value).length > 0 ? JSON.stringify(value) : '') : String(value ?? '');
  return needsApostrophe(text) ? `'${text}` : text;
}

function fromCell(column: string, cell: string, cellOf: (column: string) => string | undefined): unknown {
  if (cell.includes('\0')) throw invalid('contains a NUL character');
  if (cell.startsWith("'") && needsApostrophe(cell)) return cell.slice(1);
  if (MAY_BE_DIGITS.test(column) && ROUNDED.test(cell)) {
    throw invalid(`is ${cell}, which a spreadsheet has rounded; format the column as text, and enter it again`);
  }
  if (column.endsWith('At')) return fromDate(cell);
  if (column.endsWith('.priceMinor')) return fromAmount(cell, cellOf(column.replace(/priceMinor$/, 'currency')));
  if (column.endsWith('metadata')) return parseJson(cell, 'its text');
  if (column.endsWith('quantity')) return /^\d+([.,]0{1,2})?$/.test(cell) ? Number.parseInt(cell, 10) : cell;
  if (/(legalHold|isPrimary)$/.test(column))
    return /^(true|yes|1)$/i.test(cell) || (/^(false|no|0)$/i.test(cell) ? false : cell);
  return cell;
}

/** A date with the year last is taken only where it can mean one thing. Core checks the rest. */
function fromDate(cell: string): string {
  const padded = (...parts: (string | number)[]) => parts.map((part) => String(part).padStart(2, '0')).join('-');
  const [, year, month = '', day = '', time = ''] = /^(\d{4})[/.](\d\d?)[/.](\d\d?)( .*)?$/.exec(cell) ?? [];
  if (year) return padded(year, month, day) + time;
  const [, first, second, last = '', clock = ''] = /^(\d\d?)[/.-](\d\d?)[/.-](\d{4}|\d\d)( .*)?$/.exec(cell) ?? [];
  if (!first) return cell;
  const [small, large] = [Math.min(Number(first), Number(second)), Math.max(Number(first), Number(second))];
  if (last.length < 4 || (large <= 12 && small !== large))
    throw invalid(`is ambiguous: ${quote(cell)}; write it as YYYY-MM-DD`);
  return padded(last, small, large) + clock;
}

export interface ReadRow {
  row: Record<string, unknown>;
  /** In the order of `row.addons`. */
  addonKeys: string[];
  mistakes: Mistake[];
}

/** A row as the API takes it. An empty cell is left out, so it changes nothing. */
export function readRow(columns: (string | undefined)[], cells: string[]): ReadRow {
  const row: Record<string, unknown> = {};
  const parts = new Map<string, Record<string, unknown>>();
  const addons = new Map<string, Record<string, unknown>>();
  const mistakes: Mistake[] = [];
  const within = (all: typeof parts, name: string, fields: object) => all.set(name, { ...all.get(name), ...fields });
  const cellOf = (column: string) => cells[columns.indexOf(column)]?.trim();

  if (cells.slice(columns.length).some((cell) => cell.trim()))
    mistakes.push(mistake('', 'has more cells than the header; quote a cell that has the separator in it'));
  for (const [at, column] of columns.entries()) {
    const cell = cells[at]?.trim();
    if (!column || !cell) continue;
    const [head = '', second, third] = column.split('.');
    try {
      const value = fromCell(column, cell, cellOf);
      if (column === 'addons')
        for (const key of cell
          .toLowerCase()
          .split(/[\s,;|]+/)
          .filter(Boolean))
          within(addons, key, { key });
      else if (column === 'package') within(parts, head, { key: value });
      else if (second && third) within(addons, second, { key: second, [third]: value });
      else if (second) within(parts, head, { [second]: value });
      else row[head] = value;
    } catch (error) {
      if (!(error instanceof CoreError)) throw error;
      mistakes.push(mistake(column, error.message));
    }
  }
  const base = parts.get('package');
  if (base) parts.set('package', withNestedPrice(base));
  return {
    row: {
      ...row,
      ...Object.fromEntries(parts),
      ...(addons.size > 0 && { addons: [...addons.values()].map(withNestedPrice) }),
    },
    addonKeys: [...addons.keys()],
    mistakes,
  };
}

function withNestedPrice(term: Record<string, unknown>): Record<string, unknown> {
  const price = Object.entries(term).filter(([field]) => PRICE_FIELDS.includes(field));
  const others = Object.entries(term).filter(([field]) => !PRICE_FIELDS.includes(field));
  return price.length > 0 ? { ...Object.fromEntries(others), price: Object.fromEntries(price) } : term;
}
