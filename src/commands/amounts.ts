import { invalid } from '../platform/errors.ts';
import { Decimal } from '../platform/graphql/scalars.ts';
import { quote } from '../platform/input/text.ts';

/** A number, with whatever stands before and after its digits. */
const MARKED = /^([^\d.,]*)([\d.,](?:[\d.,'’\s]*\d)?)(\D*)$/;
/** Digits in groups of three, or of two as in India. The decimals follow a separator that the groups do not use. */
const NUMBER =
  /^(?<whole>\d*|[1-9]\d{0,2}(?<gap>[.,'’\s])(?:(?:\d{3}\k<gap>)*|(?:\d\d\k<gap>)+)\d{3})(?:(?<point>[.,])(?<decimals>\d+))?$/;
/** `1,299` and `1.299` are each 1299 in some countries, and a little over 1 in others. */
const AMBIGUOUS = /^([1-9]\d{0,2})[.,](\d{3})$/;

/** An amount as spreadsheets of any country write it. A currency's sign is taken only if it fits the row's `currency`. */
export function fromAmount(cell: string, currency = ''): number {
  const [, before = '', digits = '', after = ''] = MARKED.exec(cell) ?? [];
  const { whole, gap, point, decimals = '0' } = NUMBER.exec(digits)?.groups ?? {};
  const sign = `${before.trim()} ${after.trim()}`.trim();
  if (!digits || whole === undefined || (gap && gap === point) || /[-−(]/.test(sign))
    throw invalid(`must be an amount of 0 or more, such as 1299.00, not ${quote(cell)}`);
  if (sign && !signsOf(currency).includes(sign.toUpperCase()))
    throw invalid(
      `is ${quote(cell)}, and ${quote(sign)} is no sign of the currency in its row; write the number alone`,
    );
  const [, first, last] = AMBIGUOUS.exec(digits) ?? [];
  if (first) throw invalid(`is ambiguous: ${quote(cell)}; write it as ${first}${last} or as ${first}.${last}0`);
  return Decimal.parseValue(`${whole.replace(/\D/g, '') || 0}.${decimals}`);
}

/** Such as `CAD`, `CA$` and `$`, in upper case. */
function signsOf(currency: string): string[] {
  if (!/^[a-z]{3}$/i.test(currency)) return [];
  return (['code', 'symbol', 'narrowSymbol'] as const).flatMap((currencyDisplay) =>
    new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay })
      .formatToParts(1)
      .flatMap(({ type, value }) => (type === 'currency' ? value.toUpperCase() : [])),
  );
}

const PLAIN = new Intl.NumberFormat('en', { useGrouping: false, maximumSignificantDigits: 21 });

/** An amount that `fromAmount` reads back: 1.299 dinars are written as `1.2990`. */
export function toAmount(amount: number): string {
  const text = PLAIN.format(amount);
  return AMBIGUOUS.test(text) ? `${text}0` : text;
}
