import { inject } from 'vitest';
import { runSql, urlOf } from './sql.ts';

const created = [];

/** A database of the test's own: migrated, unless it asks for an empty one. */
export async function createDatabase({ empty = false, locale } = {}) {
  const { serverUrl, template } = inject('postgres');
  const name = `${template}_${crypto.randomUUID().slice(0, 8)}`;
  const source = locale ? `template template0 encoding 'UTF8' locale '${locale}'` : empty ? '' : `template ${template}`;
  // Copying the files takes a third of the time that copying each page through the log does.
  await runSql(serverUrl, `create database ${name} ${source} strategy file_copy`);
  created.push(name);
  return urlOf(serverUrl, name);
}

/** Files that are deleted within seconds never reach the disk. Deleting them all at the end takes half a minute. */
export async function dropDatabases() {
  const { serverUrl } = inject('postgres');
  for (const name of created.splice(0)) await runSql(serverUrl, `drop database if exists ${name} with (force)`);
}

/** Stops the database's clock, which decides everything, so that a test can move it. */
export async function takeClock(databaseUrl, start = '2030-01-01T00:00:00Z') {
  await runSql(
    databaseUrl,
    `create table test_clock as select '${start}'::timestamptz as now;
     create or replace function core_now() returns timestamptz language sql volatile return (select now from test_clock)`,
  );
  const clock = {
    ms: Date.parse(start),
    /** The instant that many seconds from now, as Core spells it. */
    in: (seconds) => spell(clock.ms + seconds * 1000),
    pass: (seconds) => clock.set(clock.in(seconds)),
    async set(instant) {
      clock.ms = Date.parse(instant);
      await runSql(databaseUrl, 'update test_clock set now = $1', [instant]);
    },
  };
  return clock;
}

export function spell(ms) {
  return new Date(ms).toISOString().replace('.000Z', 'Z');
}

export const DAY = 86_400;
