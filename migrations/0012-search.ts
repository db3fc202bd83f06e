import { type Kysely, sql } from 'kysely';

// The database folds text itself, so that rows from any writer are found. Its own lower() and
// character classes follow the server's locale, so everything here goes by code point instead.

/** Accents, Hebrew and Arabic vowel marks, invisible characters, and all punctuation but % and _. */
const IGNORED = String.raw`[!-$&-/:-@\[-^\x60{-~\u00a1-\u00a9\u00ab-\u00b1\u00b4\u00b6-\u00b8\u00bb\u00bf\u02b9-\u02bf\u0300-\u036f\u0591-\u05c7\u0640\u064b-\u065f\u0670\u1ab0-\u1aff\u1dc0-\u1dff\u200b-\u2027\u2030-\u205e\u2060\u20d0-\u20ff\u3001-\u3003\ufe00-\ufe0f\ufe20-\ufe2f\ufeff]`;
const ASCII_PUNCTUATION = String.raw`[!-$&-/:-@\[-^\x60{-~]`;

/** Letters that Unicode does not take apart, as people type them. */
const SPELT_OUT = { ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th' };
const PLAIN = { ø: 'o', đ: 'd', ð: 'd', ł: 'l', ħ: 'h', ŧ: 't', ı: 'i', ə: 'e', ς: 'σ' };

/** Latin, Greek, Cyrillic, Armenian and Georgian. */
const CASED_RANGES = [
  [0xc0, 0x58f],
  [0x10a0, 0x10c5],
  [0x1c90, 0x1cbf],
  [0x1e00, 0x1eff],
] as const;

export async function up(db: Kysely<unknown>): Promise<void> {
  const { rows } = await sql`select where current_setting('server_encoding') = 'UTF8'`.execute(db);
  const asAscii = `regexp_replace(lower(typed collate "C"), '${ASCII_PUNCTUATION}', '', 'g')`;
  await sql
    .raw(`
    create function folded_text(typed text) returns text language sql immutable strict parallel safe
    return ${rows.length > 0 ? `case when octet_length(typed) = length(typed) then ${asAscii} else ${asUnicode()} end` : asAscii};

    -- In some locales pg_trgm sees only ASCII. Capitals cannot be mistaken for folded text.
    create function ascii_shadow(folded text) returns text language sql immutable strict parallel safe
    return (
      select string_agg(case
        when ascii(letter) < 128 then letter
        when ascii(letter) < 12288 then chr(65 + ascii(letter) % 26)
        else chr(65 + ascii(letter) % 26) || chr(65 + ascii(letter) / 26 % 26) end, '')
      from string_to_table(folded, null) letter);

    -- A line for each field, with the name first, and then the shadow of any line that needs one.
    create function company_search_key(name text, variadic others text[]) returns text language sql immutable parallel safe
    return (
      select case when octet_length(key) = length(key) then key else key || ascii_shadow(key) end
      from (select folded_text(translate(name, E'\\n\\r\\t', '   ') || E'\\n' || array_to_string(others, E'\\n') || E'\\n') as key offset 0) folded);

    -- Replicas of the release before still search correctly, though by scanning. Keeping two such indexes would slow every edit.
    drop index if exists companies_by_search_text;
    drop index companies_by_name;
    alter table companies add column search_key text collate "C" not null generated always as (
      company_search_key(name, legal_name, slug, business_id, email, billing_email, old_id, stripe_customer_id)) stored;
    create index companies_by_name on companies (left(split_part(search_key, E'\\n', 1), 200), id);

    -- Search is right without the trigram index, only slower.
    do $$ begin
      create index companies_by_search_key on companies using gin (search_key gin_trgm_ops) with (fastupdate = off);
    exception when undefined_object then
      raise warning 'pg_trgm is not available, so company search will scan the table';
    end $$;
    -- In the default sample of 100, a word seen once looks common, and a search for it walks every company.
    alter table companies alter column search_key set statistics 1000;
    analyze companies (search_key)`)
    .execute(db);
}

function asUnicode(): string {
  const letters = new Map(Object.entries(PLAIN));
  for (const [first, last] of CASED_RANGES) {
    for (let code: number = first; code <= last; code++) {
      const capital = String.fromCodePoint(code);
      const small = capital.toLowerCase();
      if (small !== capital && capital.normalize('NFKD') === capital) letters.set(capital, letters.get(small) ?? small);
    }
  }
  // Twice, because an accent that stands alone, as in O´Brien, would come apart into a space.
  const bare = (text: string) => `regexp_replace(${text}, '${IGNORED}', '', 'g')`;
  const decomposed = bare(`normalize(${bare('typed collate "C"')}, nfkd)`);
  const lowered = `translate(lower(${decomposed}), '${[...letters.keys()].join('')}', '${[...letters.values()].join('')}')`;
  return Object.entries(SPELT_OUT).reduce(
    (text, [letter, pair]) => `replace(${text}, '${letter}', '${pair}')`,
    lowered,
  );
}
