import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseText } from 'csv-parse/sync';
import { StartupError } from '../platform/errors.ts';

const DELIMITERS = [',', ';', '\t'];
const ROWS_ABOVE_HEADER = 30;
/** A file's first bytes. UTF-16 without its mark still has a zero in every letter. */
const MARKS: [RegExp, string][] = [
  [/^(fffe|..00)/, 'utf-16le'],
  [/^(feff|00)/, 'utf-16be'],
  [/^efbbbf/, 'utf-8'],
];
const AS_SAVED: Options = {
  relax_column_count: true,
  relax_quotes: true,
  record_delimiter: ['\r\n', '\n', '\r'],
  max_record_size: 500_000,
};

export interface Line {
  /** Where it begins in the file, from 1. */
  number: number;
  cells: string[];
}

export interface Spreadsheet {
  encoding: string;
  header: Line;
  /** The rows below the header that are not empty. Each call reads the file again. */
  rows(): AsyncGenerator<Line>;
}

/** Opens a file as people save it. Its header is the first row with the most cells that `isColumn` knows. */
export async function openSpreadsheet(path: string, isColumn: (cell: string) => boolean): Promise<Spreadsheet> {
  const encoding = await encodingOf(path);
  let start = '';
  for await (start of decoded(path, encoding)) break;
  const candidates = DELIMITERS.flatMap((delimiter) =>
    parseText(start, { ...AS_SAVED, delimiter, to: ROWS_ABOVE_HEADER, skip_records_with_error: true }).map(
      (cells, index) => ({
        delimiter,
        index,
        known: cells.filter(isColumn).length,
      }),
    ),
  );
  const [best] = candidates.sort((a, b) => b.known - a.known || a.index - b.index);
  if (!best?.known)
    throw new StartupError(
      `${path} has no header row with a column that Core knows; see --help for their names, and --map`,
    );

  const all = () => linesOf(path, encoding, best.delimiter, best.index);
  for await (const header of all()) {
    return {
      encoding,
      header,
      async *rows() {
        for await (const line of all())
          if (line.number > header.number && line.cells.some((cell) => cell.trim())) yield line;
      },
    };
  }
  throw new StartupError(`${path} is empty`);
}

async function* linesOf(path: string, encoding: string, delimiter: string, skipped: number): AsyncGenerator<Line> {
  const records: AsyncIterable<string[]> = pipeline(
    Readable.from(decoded(path, encoding)),
    parse({ ...AS_SAVED, delimiter }),
    () => {},
  );
  let [number, index] = [1, 0];
  try {
    for await (const cells of records) {
      if (index++ >= skipped) yield { number, cells };
      number += cells.join().split(/\r\n|\r|\n/).length;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new StartupError(`${path} has a quote that is never closed, on line ${number} or below`);
  }
}

async function* decoded(path: string, encoding: string, fatal = false): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  for await (const bytes of createReadStream(path)) yield decoder.decode(bytes, { stream: true });
  yield decoder.decode();
}

async function encodingOf(path: string): Promise<string> {
  let start = Buffer.alloc(0);
  for await (start of createReadStream(path, { end: 3 })) break;
  const hex = start.toString('hex');
  if (hex.startsWith('504b0304') || hex.startsWith('d0cf11e0'))
    throw new StartupError(`${path} is a workbook; save it as CSV`);
  const marked = MARKS.find(([mark]) => mark.test(hex))?.[1];
  const encoding = marked ?? 'utf-8';
  const seen = { badBytes: false, beyondAscii: false };
  for await (const text of decoded(path, encoding)) {
    seen.badBytes ||= text.includes('\ufffd');
    seen.beyondAscii ||= /[\u0080-\ufffc]/.test(text);
  }
  if (!seen.badBytes || (await isValid(path, encoding))) return encoding;
  // Reading a file that is partly UTF-8 as another encoding would spoil that part.
  if (!marked && !seen.beyondAscii) return 'windows-1252';
  throw new StartupError(`${path} is not all valid ${encoding.toUpperCase()}; save it again as UTF-8`);
}

/** The mark of a bad byte may also stand in a file as a character. */
function isValid(path: string, encoding: string): Promise<boolean> {
  return finished(Readable.from(decoded(path, encoding, true)).resume()).then(
    () => true,
    () => false,
  );
}
