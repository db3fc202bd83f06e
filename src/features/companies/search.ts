import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';

// `search_key` has a line for each searched field, folded by `folded_text`, with the name first.

const NAME = sql`split_part(search_key, E'\\n', 1)`;
const SORTED_PREFIX = sql.lit(200);

/** Whatever is not a letter, a digit or an accent, except that % and _ are text. */
const BETWEEN_WORDS = /[^\p{L}\p{N}\p{M}\p{Cf}%_％＿]+/u;
/** Less would match ids by chance. */
const START_OF_ID = /^[0-9a-f]{8}(-[0-9a-f-]{0,27})?$/i;

function wordsOf(search: string): string[] {
  return [...new Set(search.split(BETWEEN_WORDS))].filter(isWord);
}

function isWord(text: string): boolean {
  return /[^\p{M}\p{Cf}\u02b9-\u02bf]/u.test(text);
}

/** Folding removes backslashes, so these are all that LIKE would misread. */
function containing(folded: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`'%' || replace(replace(${folded}, '%', '\\%'), '_', '\\_') || '%'`;
}

function hasWord(word: string): RawBuilder<SqlBool> {
  const folded = sql`folded_text(${word})`;
  const isThere = sql<SqlBool>`search_key like ${containing(folded)}`;
  // The shadow finds no more than the word does, but the index can always see it.
  return /^[ -~]*$/.test(word)
    ? isThere
    : sql`${isThere} and search_key like ${containing(sql`ascii_shadow(${folded})`)}`;
}

/** Initials, as in B.O.B. or A&B, are one word however they are spaced. Apart, each would be found nearly everywhere. */
function hasWords(text: string): RawBuilder<SqlBool> {
  const tests = text.split(/\s+/).flatMap((part) => {
    const pieces = part.split(BETWEEN_WORDS).filter(isWord);
    if (pieces.length < 2 || !pieces.every((piece) => /^\p{L}$/u.test(piece))) return pieces.map(hasWord);
    return sql`(${sql.join(
      ['', ' ', '  '].map((gap) => hasWord(pieces.join(gap))),
      sql` or `,
    )})`;
  });
  return sql`(${sql.join([sql`true`, ...tests], sql` and `)})`;
}

function hasIdLike(start: string): RawBuilder<SqlBool> {
  const padded = (digit: string) => start.replaceAll('-', '').padEnd(32, digit).slice(0, 32);
  return sql`id between ${padded('0')}::uuid and ${padded('f')}::uuid`;
}

/** Every word is somewhere in the company's names, slug, emails or ids. */
export function matchesSearch(search: string): Expression<SqlBool> {
  if (wordsOf(search).length === 0) {
    return sql`strpos(concat_ws(E'\\n', name, legal_name, slug, business_id, email, billing_email, old_id), ${search}) > 0`;
  }
  const parts = search.split(/\s+/);
  const ids = parts
    .filter((part) => START_OF_ID.test(part))
    .map((part) => sql`(${hasIdLike(part)} or ${hasWords(part)})`);
  const rest = parts.filter((part) => !START_OF_ID.test(part)).join(' ');
  return sql`(${sql.join([hasWords(rest), ...ids], sql` and `)})`;
}

/** What companies are sorted by, for a company's row and for a name from a cursor. */
export const NAME_KEY = sql`left(${NAME}, ${SORTED_PREFIX})`;

export function nameKeyOf(name: string): RawBuilder<unknown> {
  return sql`left(split_part(company_search_key(${name}, null), E'\\n', 1), ${SORTED_PREFIX}) collate "C"`;
}

/** Lower is better: first by where and how fully the words were found, then by the length of the name. */
export function rankFor(search: string): RawBuilder<number> {
  const words = wordsOf(search).map((word) => sql`folded_text(${word})`);
  if (words.length === 0) return sql`0::int`;
  const spaceless = (text: RawBuilder<unknown>) => sql`replace(${text}, ' ', '')`;
  const whole = spaceless(sql`folded_text(${search})`);
  const every = (test: (word: RawBuilder<unknown>) => RawBuilder<unknown>) => sql.join(words.map(test), sql` and `);
  return sql`1000 * case
    when ${spaceless(NAME)} = ${whole} then 0
    when strpos(${spaceless(sql`search_key`)}, E'\\n' || ${whole} || E'\\n') > 0 then 1
    when ${every((word) => sql`strpos(' ' || ${NAME} || ' ', ' ' || ${word} || ' ') > 0`)} then 2
    when ${every((word) => sql`strpos(' ' || ${NAME}, ' ' || ${word}) > 0`)} then 3
    when ${every((word) => sql`strpos(${NAME}, ${word}) > 0`)} then 4
    else 5 end + length(${NAME_KEY})`;
}
